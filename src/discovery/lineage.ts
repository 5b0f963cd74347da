import { isClass, methodsOf, originalOf, type Class } from '../declarations/methods.ts';
import { nameOf } from '../validation/messages.ts';
import { isFunction, isObject, propertyOf } from '../validation/values.ts';

/**
 * A class that was compiled to ES5 is an ordinary function. Only what it declares sets it apart.
 */
export function mayBeClass(value: unknown): value is Class {
  return isFunction(value) && isObject(value.prototype);
}

/** A class, and then its ancestors. A class counts as the parent of a function that wraps it. */
export function lineageOf(Class: Class): Class[] {
  // A set, since `constructor` can be given any value, and may lead in a circle.
  const lineage = new Set([Class]);
  for (const each of lineage) {
    const parent = parentOf(each);
    if (parent) lineage.add(parent);
  }
  return [...lineage];
}

/** Those of the lineage that someone wrote as classes: no wrapper, plain function or built-in. */
export function writtenClassesOf(Class: Class): Class[] {
  return lineageOf(Class).filter(
    (each) =>
      (methodsOf(each.prototype).length > 0 || isClass(each)) &&
      originalOf(each) === each &&
      propertyOf(globalThis, nameOf(each)) !== each,
  );
}

export function textOf(Class: Class): string {
  return Function.prototype.toString.call(Class);
}

function parentOf(Class: Class): Class | undefined {
  if (originalOf(Class) !== Class) return originalOf(Class);
  const parent: unknown = Object.getPrototypeOf(Class);
  if (mayBeClass(parent)) return parent;
  // `util.inherits` and its like link only the prototypes.
  const constructor = propertyOf(Object.getPrototypeOf(Class.prototype), 'constructor');
  return mayBeClass(constructor) && constructor !== Object ? constructor : undefined;
}
