import type { Callback } from '../core/callback.ts';
import { isFunction, isString } from '../core/values.ts';
import { isClass, methodsOf, type Class } from '../declarations/methods.ts';
import { standsFor } from '../subscribers/stand-in.ts';

/** A callback, `[Class, 'instanceMethod']`, or a class that has a method named after the hook. */
export type FacadeCallback = Callback | Class;

/** Spells out a class that stands alone: on `the_content` it means `[Class, 'theContent']`. */
export function toCallback(hook: string, callback: FacadeCallback): Callback {
  if (!isClass(callback) || !isString(hook)) return callback as Callback;
  const [first = '', ...others] = hook.match(/[\p{L}\p{N}]+/gu) ?? [];
  return [callback, first + others.map((word) => word[0]!.toUpperCase() + word.slice(1)).join('')];
}

/** Whether this is `[Class, 'instanceMethod']`. A static method of that name comes first. */
export function needsInstance(callback: Callback): callback is readonly [Class, string] {
  if (!Array.isArray(callback)) return false;
  const [target, method] = callback;
  return (
    isFunction(target) &&
    !methodsOf(target).includes(method) &&
    methodsOf(target.prototype).includes(method)
  );
}

/** A registered callback as it was given: a stand-in's method is `[Class, 'method']` again. */
export function asGiven(registered: Callback): Callback {
  return isFunction(registered)
    ? registered
    : [standsFor(registered[0]) ?? registered[0], registered[1]];
}
