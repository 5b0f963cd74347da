/** A value whose type is left to the user's code. For public types only. */
// `any`, because no other type both accepts every function as a callback and lets an inline
// callback use its arguments without annotations.
// oxlint-disable-next-line typescript/no-explicit-any
export type Untyped = any;

/** Any function at all. */
export type AnyFunction = (...args: Untyped[]) => unknown;

/** Whether a value can have properties of its own: an object or a function. */
export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** Whether a value is an object other than an array or a function. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !isFunction(value) && !Array.isArray(value);
}

export function isFunction(value: unknown): value is AnyFunction {
  return typeof value === 'function';
}

export function isString(value: unknown): value is string {
  return typeof value === 'string';
}

/** A property of a value that may be anything, even `null`. */
export function propertyOf(value: unknown, key: PropertyKey): unknown {
  return isObject(value) ? (value as Record<PropertyKey, unknown>)[key] : undefined;
}

export function hasMethod(value: unknown, name: string): boolean {
  return isFunction(propertyOf(value, name));
}

/** Whether `await` would wait for this value. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && isFunction((value as { then?: unknown }).then);
}

/** Whether this is a native promise, of any realm. It reads no property of an ordinary object. */
export function isPromise(value: unknown): value is Promise<unknown> {
  if (typeof value !== 'object') return false;
  try {
    if (value instanceof Object) return value instanceof Promise;
    return propertyOf(value, Symbol.toStringTag) === 'Promise';
  } catch {
    // A revoked proxy throws at any question.
    return false;
  }
}

/**
 * Listens for the rejection of a native promise, and leaves all else alone: calling `then` on a
 * lazy thenable, such as a query builder, would start its work.
 */
export function onRejection(value: unknown, listener: (reason: unknown) => void): void {
  if (!isPromise(value)) return;
  try {
    void Promise.prototype.then.call(value, undefined, listener);
  } catch {
    // The built-in `then` refuses an object that only inherits from `Promise`.
  }
}
