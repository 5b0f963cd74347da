// Reading the user's values without running their code.

/** A property's value, inherited or not, unless it is an accessor. */
export function peek(object: object, key: PropertyKey): unknown {
  // A proxy can pretend to a chain of prototypes that never ends.
  for (let holder = object, steps = 0; holder && steps < 100; steps++) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    if (descriptor) return descriptor.value;
    holder = Object.getPrototypeOf(holder);
  }
  return undefined;
}

/** Listing an object's keys takes as long as it has keys, so a huge one is listed only once. */
const MAX_KEYS = 1000;
const hugeObjects = new WeakSet<object>();

/** An object's own enumerable keys, unless there are too many to look at. */
export function keysOf(object: object): string[] | undefined {
  const isLongArray = Array.isArray(object) && (peek(object, 'length') as number) > MAX_KEYS;
  if (isLongArray || ArrayBuffer.isView(object) || hugeObjects.has(object)) return undefined;
  const keys = Object.keys(object);
  if (keys.length <= MAX_KEYS) return keys;
  hugeObjects.add(object);
  return undefined;
}
