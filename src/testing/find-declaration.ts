import { DECLARED_OPTION_RULES, type CallbackOptions } from '../core/callback-options.ts';
import type { HookKind } from '../core/hook-table.ts';
import { hookKindsOf } from '../declarations/declaration.ts';
import { getDeclarations } from '../declarations/get-declarations.ts';
import { classOf } from '../declarations/methods.ts';
import { assertStaticMaps } from '../declarations/read-maps.ts';
import { assertHookName, assertValid, validateOptions } from '../validation/assertions.ts';
import { describePlace, show, usageError } from '../validation/messages.ts';
import { NAME } from '../validation/rules.ts';
import { isPromise } from '../validation/values.ts';
import { assertHasMethod, type Finding } from './finding.ts';

export type DeclaredOptions = Omit<CallbackOptions, 'signal'>;

type Details = DeclaredOptions & { method?: string | undefined };
type Key = keyof Details;

/** A class's text shows its methods' tags, unless a compiler has dropped the comments. */
const TAGGED_HOOK = /(?<=[\s*]@hook:?\s+)[^\s*]+/g;

/** Whether the subscriber declares this. If not, the finding names what differs. */
export function findDeclaration(
  kind: HookKind,
  subscriber: object,
  hook: string,
  method?: string,
  options: DeclaredOptions = {},
): Finding {
  if (isPromise(subscriber)) throw usageError('the subscriber is a promise. Await it first');
  const all = getDeclarations(subscriber);
  const where = { subject: subscriber, hook };
  assertStaticMaps(subscriber);
  assertHookName(hook, subscriber);
  validateOptions(options, DECLARED_OPTION_RULES, where);
  if (method !== undefined) {
    assertValid('method', method, NAME, where);
    assertHasMethod(subscriber, method);
  }
  if (String(classOf(subscriber)).match(TAGGED_HOOK)?.includes(hook)) {
    throw usageError(
      'only discover reads its @hook tags. Discover it, and use have.callback',
      where,
    );
  }
  const subject = describePlace({ subject: subscriber });
  const wanted = `declare the ${kind} ${show(hook)}`;

  const onHook = all.filter((each) => each.hook === hook && hookKindsOf(each.kind).includes(kind));
  if (onHook.length === 0) {
    const others = all.map((each) => `the ${each.kind} ${show(each.hook)}`);
    const actual = all.length > 0 ? `only ${[...new Set(others)].join(', ')}` : 'no hooks';
    return { holds: false, subject, wanted, actual: `it declares ${actual}` };
  }

  const expected: Details = { method, ...options };
  const keys = (Object.keys(expected) as Key[]).filter((key) => expected[key] !== undefined);
  const differences = (each: Details): Key[] =>
    keys.filter((key) => describe(each, [key]) !== describe(expected, [key]));
  const match = onHook.find((each) => differences(each).length === 0);
  if (match) {
    const details = keys.length > 0 ? ` with ${describe(expected, keys)}` : '';
    const actual = `it does, with ${describe(match, ['method', 'priority'])}`;
    return { holds: true, subject, wanted: wanted + details, actual };
  }

  const ofMethod = onHook.filter((each) => each.method === method);
  const closest = ofMethod.length > 0 ? ofMethod : onHook;
  const differing = keys.filter((key) => closest.some((each) => differences(each).includes(key)));
  return {
    holds: false,
    subject,
    wanted: `${wanted} with ${describe(expected, differing)}`,
    actual: `it has ${closest.map((each) => describe(each, differing)).join(', or ')}`,
  };
}

/** Values that mean the same read the same: `false` and none, or `'seo'` and `['seo']`. */
function describe(details: Details, keys: readonly Key[]): string {
  const describeOne = (key: Key): string => {
    const values = [details[key] ?? []].flat().filter((value) => value !== false);
    if (values.length === 0) return `no ${key} option`;
    return `${key === 'method' ? 'the method' : key} ${values.map(show).sort().join(', ')}`;
  };
  return keys.map(describeOne).join(' and ');
}
