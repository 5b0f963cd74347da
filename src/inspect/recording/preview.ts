import { isFunction, isObject, isString } from '../../core/values.ts';

const MAX_LENGTH = 120;
const MAX_ITEMS = 6;
const MAX_DEPTH = 2;

/** Listing an object's keys takes as long as it has keys, so a huge one is listed only once. */
const HUGE_KEY_COUNT = 1000;
const hugeObjects = new WeakSet<object>();

/** A short text for any value. It never throws, runs no getter, and keeps nothing of the value. */
export function preview(value: unknown): string {
  try {
    const text = write(value, MAX_DEPTH);
    return isString(value) ? text : shorten(text);
  } catch {
    // A revoked proxy, or one whose traps throw.
    return '(unreadable)';
  }
}

/** Two long texts that begin alike, from just before where they differ. Nothing for other values. */
export function previewLateChange(
  before: unknown,
  after: unknown,
): { before: string; after: string } | undefined {
  if (!isString(before) || !isString(after) || before === after) return undefined;
  let shared = 0;
  while (before[shared] === after[shared]) shared++;
  if (shared < MAX_LENGTH / 2 || Math.max(before.length, after.length) <= MAX_LENGTH)
    return undefined;
  const tail = (text: string): string =>
    `${JSON.stringify(shorten(`…${text.slice(shared - 20, shared + MAX_LENGTH)}`))} (${text.length} long)`;
  return { before: tail(before), after: tail(after) };
}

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

function shorten(text: string): string {
  // Joining makes a copy. A slice would keep the whole text in memory.
  return text.length > MAX_LENGTH ? [text.slice(0, MAX_LENGTH), '…'].join('') : text;
}

function write(value: unknown, depth: number): string {
  if (isString(value)) {
    return (
      JSON.stringify(shorten(value)) + (value.length > MAX_LENGTH ? ` (${value.length} long)` : '')
    );
  }
  if (typeof value === 'bigint')
    return BigInt.asIntN(256, value) === value ? `${value}n` : '(a huge bigint)';
  if (!isObject(value)) return String(value);
  if (isFunction(value)) return `function ${nameOf(value)}`.trim();

  const Class = peek(value, 'constructor');
  const name = isFunction(Class) && Class !== Object ? nameOf(Class) : '';
  if (value instanceof DOMException)
    return `${name}: ${textOf(Reflect.get(DOMException.prototype, 'message', value))}`;
  if (value instanceof URL) return `${name} ${Reflect.get(URL.prototype, 'href', value)}`;
  if (value instanceof Error) return `${name}: ${textOf(peek(value, 'message'))}`;
  if (value instanceof Date) return `${name} ${Date.prototype.toUTCString.call(value)}`;
  if (value instanceof Map) return `${name}(${Reflect.get(Map.prototype, 'size', value)})`;
  if (value instanceof Set) return `${name}(${Reflect.get(Set.prototype, 'size', value)})`;
  if (value instanceof Promise || value instanceof RegExp || ArrayBuffer.isView(value)) return name;
  if (!Array.isArray(value)) return `${name} {${writeEntries(value, depth)}}`.trim();

  const length = peek(value, 'length') as number;
  const indexes = [...Array(Math.min(length, MAX_ITEMS)).keys()];
  const items = depth ? indexes.map((index) => writeProperty(value, index, depth)) : [];
  return `[${withRest(items, length)}]`;
}

function writeEntries(object: object, depth: number): string {
  if (!depth || hugeObjects.has(object)) return '…';
  const keys = Object.keys(object);
  if (keys.length > HUGE_KEY_COUNT) {
    hugeObjects.add(object);
    return '…';
  }
  const entries = keys
    .slice(0, MAX_ITEMS)
    .map((key) => `${shorten(key)}: ${writeProperty(object, key, depth)}`);
  return keys.length ? ` ${withRest(entries, keys.length)} ` : '';
}

function writeProperty(object: object, key: PropertyKey, depth: number): string {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor?.get ? '(getter)' : write(descriptor?.value, depth - 1);
}

function withRest(items: string[], count: number): string {
  return (count > items.length ? [...items, `… ${count - items.length} more`] : items).join(', ');
}

function nameOf(fn: object): string {
  return textOf(peek(fn, 'name'));
}

function textOf(value: unknown): string {
  return isString(value) ? shorten(value) : '';
}
