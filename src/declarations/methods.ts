import { isFunction, type Untyped } from '../validation/values.ts';

/** A class, whatever its constructor takes. */
export type Class<Instance extends object = object> = new (...args: Untyped[]) => Instance;

/** Built-ins that look like classes, and are used as plain callbacks. */
const CONVERTERS: unknown[] = [String, Number, Boolean, BigInt, Array, Object];

/** Tells a class from a function by its read-only `prototype`, which one compiled to ES5 lacks. */
export function isClass(value: unknown): value is Class {
  if (!isFunction(value) || CONVERTERS.includes(value)) return false;
  return Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
}

/** A subscriber's class, or the subscriber if it is a class or a function. */
export function classOf(subscriber: object): Class {
  return (isFunction(subscriber) ? subscriber : (subscriber.constructor ?? Object)) as Class;
}

/** What holds a subscriber's instance methods. An arrow function has nothing. */
export function instanceSideOf(subscriber: object): object | undefined {
  return isFunction(subscriber) ? subscriber.prototype : subscriber;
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

/** Whether an instance or a class has this method. Reads a getter, which may give a bound one. */
export function hasOwnMethod(object: object, name: string): boolean {
  const value = (object as Record<string, unknown>)[name];
  const builtIns = isFunction(object) ? Function.prototype : Object.prototype;
  return (
    isFunction(value) &&
    name !== 'constructor' &&
    !(name in builtIns && !findProperty(object, name))
  );
}

/** An instance's method, or the one that an instance of this class would have, if that can be told. */
export function instanceMethodOf(subscriber: object, name: string): unknown {
  if (!isFunction(subscriber)) return (subscriber as Record<string, unknown>)[name];
  try {
    // A getter that binds a method stores it on its receiver, so it gets one that is thrown away.
    return Reflect.get(subscriber.prototype, name, Object.create(subscriber.prototype));
  } catch {
    // Any other getter may need the fields of a real instance.
    return undefined;
  }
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
