import { orElse } from '../../validation/or-else.ts';
import { isFunction, isObject, isString } from '../../validation/values.ts';
import { keysOf, peek } from './peek.ts';
import { escapeInvisible, MAX_LENGTH, quote, shorten } from './text.ts';

/** What is kept of a value or an error. */
export interface Preview {
  /** Such as `string` or `Order`. It tells nothing of the content. */
  readonly type: string;
  /** The start of the content, which may be a secret. */
  readonly text: string;
}

/** The part of each preview that an export holds. */
export type View = keyof Preview;

const MAX_ITEMS = 6;
const MAX_DEPTH = 2;
const UNREADABLE: Preview = { type: 'object', text: '(unreadable)' };

/** It never throws, runs no getter, and keeps nothing of the value alive. */
export function preview(value: unknown, maxLength = MAX_LENGTH): Preview {
  if (!isObject(value)) return { type: value === null ? 'null' : typeof value, text: write(value) };
  return orElse(() => {
    const type = isFunction(value) ? 'function' : classNameOf(value) || 'object';
    return { type, text: escapeInvisible(shorten(write(value), maxLength)) };
  }, UNREADABLE);
}

function write(value: unknown, depth = MAX_DEPTH): string {
  if (isString(value)) {
    return quote(value) + (value.length > MAX_LENGTH ? ` (${value.length} long)` : '');
  }
  if (typeof value === 'bigint') {
    return BigInt.asIntN(256, value) === value ? `${value}n` : '(a huge bigint)';
  }
  if (typeof value === 'symbol') return escapeInvisible(shorten(String(value)));
  if (!isObject(value)) return String(value);
  if (isFunction(value)) return `function ${textOf(value, 'name')}`.trim();

  const name = classNameOf(value);
  const builtIn = (Class: { prototype: object }, key: string): string =>
    String(Reflect.get(Class.prototype, key, value));
  if (value instanceof DOMException) return `${name}: ${builtIn(DOMException, 'message')}`;
  if (isError(value)) return `${name}: ${textOf(value, 'message')}`;
  if (value instanceof URL) return `${name} ${builtIn(URL, 'href')}`;
  if (value instanceof Date) return `${name} ${Date.prototype.toUTCString.call(value)}`;
  if (value instanceof Map) return `${name}(${builtIn(Map, 'size')})`;
  if (value instanceof Set) return `${name}(${builtIn(Set, 'size')})`;
  if (value instanceof Promise || value instanceof RegExp || ArrayBuffer.isView(value)) return name;
  if (!Array.isArray(value)) return `${name} {${writeEntries(value, depth)}}`.trim();

  const length = peek(value, 'length') as number;
  const indexes = [...Array(depth ? Math.min(length, MAX_ITEMS) : 0).keys()];
  const items = indexes.map((index) => writeProperty(value, index, depth));
  return `[${withRest(items, length)}]`;
}

/** An error of another realm, such as Node's own under Jest, is known by its hidden `stack`. */
function isError(value: object): boolean {
  if (value instanceof Error) return true;
  return Object.getOwnPropertyDescriptor(value, 'stack')?.enumerable === false;
}

function writeEntries(object: object, depth: number): string {
  const keys = depth ? keysOf(object) : undefined;
  if (!keys) return '…';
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

function classNameOf(object: object): string {
  const Class = peek(object, 'constructor');
  return isFunction(Class) && Class !== Object ? textOf(Class, 'name') : '';
}

function textOf(object: object, key: string): string {
  const text = peek(object, key);
  return isString(text) ? text : '';
}
