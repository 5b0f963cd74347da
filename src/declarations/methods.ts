import { isFunction, type Untyped } from '../core/values.ts';

/** A class, whatever its constructor takes. */
export type Class<Instance extends object = object> = new (...args: Untyped[]) => Instance;

/** Built-ins that look like classes, and are used as plain callbacks. */
const CONVERTERS: unknown[] = [String, Number, Boolean, BigInt, Array, Object];

/** Tells a class from a function, by its read-only `prototype`. */
export function isClass(value: unknown): value is Class {
  if (!isFunction(value) || CONVERTERS.includes(value)) return false;
  return Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
}

/** A subscriber's class, or the subscriber if it is a class or a function. Its statics are unknown. */
export function classOf(subscriber: object): Untyped {
  return isFunction(subscriber) ? subscriber : (subscriber.constructor ?? Object);
}

/** The names of an object's methods, inherited ones too. Calls no getter. */
export function methodsOf(object: object | undefined): string[] {
  if (!object || object === Object.prototype || object === Function.prototype) return [];
  const own = Object.getOwnPropertyNames(object).filter((name) => name !== 'constructor');
  return [
    ...methodsOf(Object.getPrototypeOf(object)).filter((name) => !own.includes(name)),
    ...own.filter((name) => isFunction(Object.getOwnPropertyDescriptor(object, name)!.value)),
  ];
}
