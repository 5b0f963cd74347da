import { isFunction, type Untyped } from '../validation/values.ts';

/** A class, whatever its constructor takes. */
export type Class<Instance extends object = object> = new (...args: Untyped[]) => Instance;

/** Built-ins that look like classes, and are used as plain callbacks. */
const CONVERTERS: unknown[] = [String, Number, Boolean, BigInt, Array, Object];

/**
 * Tells a class from a function, by its read-only `prototype`. One compiled to ES5 has not that.
 */
export function isClass(value: unknown): value is Class {
  if (!isFunction(value) || CONVERTERS.includes(value)) return false;
  return Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
}

/** A subscriber's class, or the subscriber if it is a class or a function. */
export function classOf(subscriber: object): Class {
  return (isFunction(subscriber) ? subscriber : (subscriber.constructor ?? Object)) as Class;
}

/** The class behind a function that wraps it and shares its prototype. Any other is its own. */
export function originalOf(Class: Class): Class {
  const original: unknown = Class.prototype?.constructor;
  return (
    isFunction(original) && original.prototype === Class.prototype ? original : Class
  ) as Class;
}

/**
 * The names of an object's methods, inherited ones first. Calls no getter, and lists only those
 * accessors that `mayBeMethod` picks.
 */
export function methodsOf(
  object: object | undefined,
  mayBeMethod: (accessor: string) => boolean = () => false,
): string[] {
  if (!isOwnCode(object)) return [];
  // A mixin's proxy may list `prototype`, and then throw when asked about it.
  const own = Object.getOwnPropertyNames(object).filter(
    (name) => name !== 'constructor' && name !== 'prototype',
  );
  const overridden = new Set(own);
  const inherited = methodsOf(Object.getPrototypeOf(object), mayBeMethod);
  return [
    ...inherited.filter((name) => !overridden.has(name)),
    ...own.filter((name) => {
      const descriptor = Object.getOwnPropertyDescriptor(object, name)!;
      return descriptor.get ? mayBeMethod(name) : isFunction(descriptor.value);
    }),
  ];
}

/**
 * Whether any of an object's names, inherited ones too, passes the test. Quicker than `methodsOf`.
 */
export function hasName(object: object | undefined, test: (name: string) => boolean): boolean {
  for (let holder = object; isOwnCode(holder); holder = Object.getPrototypeOf(holder)) {
    if (Object.getOwnPropertyNames(holder).some(test)) return true;
  }
  return false;
}

/**
 * Whether an instance or a class has this method. Reads a getter, which may give a bound method.
 */
export function hasOwnMethod(object: object, name: string): boolean {
  const value = (object as Record<string, unknown>)[name];
  const builtIns = isFunction(object) ? Function.prototype : Object.prototype;
  return (
    isFunction(value) &&
    name !== 'constructor' &&
    !(name in builtIns && !findProperty(object, name))
  );
}

/** A property, inherited or not, other than those that every object or function has. */
export function findProperty(
  object: object | undefined,
  name: string,
): PropertyDescriptor | undefined {
  for (let holder = object; isOwnCode(holder); holder = Object.getPrototypeOf(holder)) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, name);
    if (descriptor) return name === 'constructor' ? undefined : descriptor;
  }
  return undefined;
}

/** False at the end of a prototype chain, and for the built-ins before that. */
function isOwnCode(holder: object | null | undefined): holder is object {
  return !!holder && holder !== Object.prototype && holder !== Function.prototype;
}
