import { assertValid } from '../validation/assertions.ts';
import { usageError, type Where } from '../validation/messages.ts';
import type { Rule } from '../validation/rules.ts';
import { isFunction, isObject, isString, propertyOf } from '../validation/values.ts';
import { functionOf, getOrCreateMetadata, type Metadata } from './decorator-storage.ts';
import { classOf, isClass } from './methods.ts';

/** A standard decorator gets a context. An experimental one gets a key, or on a class nothing. */
export type DecoratorArguments = [
  target: unknown,
  contextOrKey?: Context | string | symbol,
  descriptor?: PropertyDescriptor,
];

/** The parts of a standard decorator's context that matter here. */
interface Context {
  kind: string;
  name?: string | symbol | undefined;
  static?: boolean;
  private?: boolean;
  metadata?: Metadata | undefined;
}

/** What a decorator was put on. */
interface Site {
  metadata: Metadata;
  method: string;
  isStatic?: boolean | undefined;
  /** Whether the decorator is on a method, and not on a class or a function. */
  isMember: boolean;
  /** The method's function, if the class defines it itself. */
  ownFunction?: object | undefined;
}

const TARGET: Rule = { test: isFunction, expected: 'a function, a class or a method' };

/** Reads a decorator's arguments, or throws if what is decorated can never be a callback. */
export function siteOf(
  [target, contextOrKey, descriptor]: DecoratorArguments,
  hook: string,
  methodOption: string | undefined,
): Site {
  if (contextOrKey === undefined) return classSite(target, undefined, hook, methodOption);

  if (isObject(contextOrKey)) {
    if (contextOrKey.kind === 'class') return classSite(target, contextOrKey, hook, methodOption);
    return { ...memberSite(contextOrKey, methodOption, { hook }), ownFunction: target as object };
  }

  const holder = target as object;
  const context = experimentalContext(holder, contextOrKey, descriptor, hook);
  return {
    ...memberSite(context, methodOption, { subject: classOf(holder), hook }),
    ownFunction: Object.hasOwn(holder, contextOrKey) ? functionOf(descriptor) : undefined,
  };
}

function classSite(
  target: unknown,
  context: Context | undefined,
  hook: string,
  methodOption: string | undefined,
): Site {
  assertValid('what is decorated', target, TARGET, { hook });
  const metadata = context?.metadata ?? getOrCreateMetadata(target as object);
  const prototype = (propertyOf(target, 'prototype') ?? {}) as object;

  const isPlainFunction =
    !context && methodOption === undefined && !isClass(target) && !('invoke' in prototype);
  if (isPlainFunction) return { metadata, method: '', isStatic: true, isMember: false };

  const method = methodOption ?? 'invoke';
  const ownFunction = functionOf(Object.getOwnPropertyDescriptor(prototype, method));
  return { metadata, method, isMember: false, ownFunction };
}

function memberSite(context: Context, methodOption: string | undefined, where: Where): Site {
  const { name, metadata } = context;
  if (context.kind !== 'method' || context.private || !isString(name)) {
    throw usageError(
      `${String(name)} must be a public method with a name, not a field, an accessor or a symbol. ` +
        'Move the decorator to such a method',
      where,
    );
  }
  if (methodOption !== undefined) {
    throw usageError(
      `${name} is a method, and the method option is for classes. Remove the option`,
      where,
    );
  }
  if (!metadata) {
    const remedy = Object.isExtensible(Symbol)
      ? "Compile with TypeScript 5.2 or newer, or with version 2023-11 of Babel's decorators"
      : 'Symbol is frozen, so load hookwright before that happens: node --require hookwright';
    throw usageError(`${name} got no decorator metadata. ${remedy}`, where);
  }
  return { metadata, method: name, isStatic: context.static, isMember: true };
}

/** The context that a standard decorator would have got in an experimental decorator's place. */
function experimentalContext(
  holder: object,
  name: string | symbol,
  descriptor: PropertyDescriptor | undefined,
  hook: string,
): Context {
  const Class: object = classOf(holder);
  // Babel allows this. The record would go on `Object`, and so on every plain object.
  if (Class === Object) {
    throw usageError(`${String(name)} is in an object literal. Move it to a class`, { hook });
  }
  return {
    kind: isMethod(holder, name, descriptor) ? 'method' : 'other',
    name,
    static: Class === holder,
    metadata: getOrCreateMetadata(Class),
  };
}

function isMethod(holder: object, name: string | symbol, descriptor?: PropertyDescriptor): boolean {
  if (!descriptor?.get) return isFunction(descriptor?.value);
  // An earlier decorator such as @autobind may have turned the method into a getter. The class then
  // still has the method as it was written, so a getter that was written as one is never called.
  const wasMethod = isFunction(Object.getOwnPropertyDescriptor(holder, name)?.value);
  // Such a getter stores the bound method on its receiver, so it gets one that is thrown away.
  return wasMethod && isFunction(descriptor.get.call(Object.create(holder)));
}
