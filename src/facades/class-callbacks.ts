import type { Callback } from '../core/callback.ts';
import { findProperty, hasOwnMethod, isClass, type Class } from '../declarations/methods.ts';
import { standsFor } from '../subscribers/stand-in.ts';
import { isFunction, isString } from '../validation/values.ts';

/** A callback, `[Class, 'instanceMethod']`, or a class that has a method named after the hook. */
export type FacadeCallback = Callback | Class;

/** Spells out a class that stands alone: on `the_content` it means `[Class, 'theContent']`. */
export function toCallback(hook: string, callback: FacadeCallback): Callback {
  if (!isFunction(callback) || !isString(hook)) return callback as Callback;
  const [first = '', ...others] = hook.match(/[\p{L}\p{N}]+/gu) ?? [];
  const method = first + others.map((word) => word[0]!.toUpperCase() + word.slice(1)).join('');
  // A class that was compiled to ES5 is known only by having the method.
  const isES5Class =
    Object.getOwnPropertyDescriptor(callback, 'prototype')?.writable &&
    needsInstance([callback, method]);
  return isClass(callback) || isES5Class ? [callback, method] : callback;
}

/** Whether this is `[Class, 'instanceMethod']`. A static method of that name comes first. */
export function needsInstance(callback: Callback): callback is readonly [Class, string] {
  if (!Array.isArray(callback)) return false;
  const [target, method] = callback;
  if (!isFunction(target) || !isString(method) || hasOwnMethod(target, method)) return false;
  const property = findProperty(target.prototype, method);
  return isFunction(property?.value) || property?.get !== undefined;
}

/** A registered callback as it was given: a stand-in's method is `[Class, 'method']` again. */
export function asGiven(registered: Callback): Callback {
  return isFunction(registered)
    ? registered
    : [standsFor(registered[0]) ?? registered[0], registered[1]];
}
