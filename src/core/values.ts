/** A value whose type is left to the user's code. */
// `any`, because no other type both accepts every function as a callback and lets an inline
// callback use its arguments without annotations.
// oxlint-disable-next-line typescript/no-explicit-any
export type Untyped = any;

/** Any function at all. */
export type AnyFunction = (...args: Untyped[]) => unknown;

/** Whether a value can have properties of its own: an object or a function. */
export function isObject(value: unknown): value is object {
  return Object(value) === value;
}

export function isFunction(value: unknown): value is AnyFunction {
  return typeof value === 'function';
}

export function isString(value: unknown): value is string {
  return typeof value === 'string';
}

/** A value as a message shows it. Runs none of the value's own code. */
export function show(value: unknown): string {
  if (isString(value)) return `"${value}"`;
  if (Array.isArray(value)) return 'an array';
  if (isFunction(value)) return 'a function';
  return isObject(value) ? 'an object' : String(value);
}

/**
 * `PostCache.clear` for a pair, the name of a function or of an object's class, and nothing for
 * the rest. Minifiers rename, so this serves messages only.
 */
export function describe(subject: unknown): string {
  if (Array.isArray(subject)) return `${describe(subject[0])}.${String(subject[1])}`;
  if (!isObject(subject)) return '';
  return (isFunction(subject) ? subject : subject.constructor)?.name || '(anonymous)';
}
