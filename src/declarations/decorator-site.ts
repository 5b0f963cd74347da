import { check, FUNCTION, wrongCall } from '../core/checks.ts';
import { isFunction, isObject, isString, type Untyped } from '../core/values.ts';
import { metadataKey, type Metadata } from './decorator-records.ts';
import { classOf, isClass } from './methods.ts';

/** What a decorator was put on. */
interface Site {
  metadata: Metadata;
  method: string;
  isStatic: boolean | undefined;
  /** Whether the decorator is on a method, and not on a class or a function. */
  isMember: boolean;
  /** Whether the class defines the method itself. */
  isOverride: boolean;
}

/**
 * Reads a decorator's arguments. The second tells the calls apart: a context for a standard
 * decorator, and a key or nothing for an experimental one. `named` is the `method` option.
 */
export function siteOf(
  hook: string,
  named: string | undefined,
  target: Untyped,
  second?: Untyped,
  descriptor?: PropertyDescriptor,
): Site {
  if (second === undefined || second.kind === 'class') {
    check('what is decorated', target, FUNCTION, undefined, hook);
    return classSite(target, second?.metadata ?? metadataOf(target), named);
  }

  const owner = isObject(second) ? undefined : classOf(target);
  const context = owner
    ? {
        kind: isFunction(descriptor?.value) && 'method',
        name: second,
        static: owner === target,
        metadata: metadataOf(owner),
      }
    : (second as Untyped);
  const { name, metadata } = context;
  const refuse = (fault: string): Error => wrongCall(`${String(name)} ${fault}`, owner, hook);

  if (context.kind !== 'method' || context.private || !isString(name)) {
    throw refuse('must be a public method with a name, not a field, an accessor or a symbol');
  }
  if (named !== undefined) throw refuse('is a method, and the method option is for classes');
  if (!metadata) throw refuse('needs decorator metadata, which came with TypeScript 5.2');
  return { metadata, method: name, isStatic: context.static, isMember: true, isOverride: true };
}

function classSite(owner: Untyped, metadata: Metadata, named: string | undefined): Site {
  const prototype = owner.prototype ?? {};
  const isPlainFunction = named === undefined && !isClass(owner) && !('invoke' in prototype);
  const method = isPlainFunction ? '' : (named ?? 'invoke');
  const isOverride = Object.hasOwn(prototype, method);
  return { metadata, method, isStatic: isPlainFunction || undefined, isMember: false, isOverride };
}

/** For experimental decorators and plain calls: makes the metadata that a compiler would have. */
function metadataOf(Class: Untyped): Metadata {
  const key = metadataKey();
  if (!Object.hasOwn(Class, key)) {
    Object.defineProperty(Class, key, {
      value: Object.create(Class[key] ?? null),
      configurable: true,
    });
  }
  return Class[key];
}
