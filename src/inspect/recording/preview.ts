import { isObject, isFunction, isString } from '../../validation/values.ts';
import { escapeInvisible } from './escape.ts';
import { keysOf, orElse, peek } from './peek.ts';

export const MAX_LENGTH = 120;
const MAX_ITEMS = 6;
const MAX_DEPTH = 2;

/** A short text for any value. It never throws, runs no getter, and keeps nothing of the value. */
export function preview(value: unknown): string {
  if (isObject(value)) return orElse(() => toLine(write(value, MAX_DEPTH)), '(unreadable)');
  return typeof value === 'symbol' ? toLine(String(value)) : write(value, 0);
}

/** The start of a text, as one line with nothing in it hidden from the eye. */
export function toLine(text: string, maxLength = MAX_LENGTH): string {
  return escapeInvisible(shorten(text, maxLength));
}

function shorten(text: string, maxLength = MAX_LENGTH): string {
  // Joining makes a copy. A slice would keep the whole text in memory.
  return text.length > maxLength ? [text.slice(0, maxLength), '…'].join('') : text;
}

/** The start of a text as a string literal, with nothing in it hidden from the eye. */
export function quote(text: string): string {
  return escapeInvisible(JSON.stringify(shorten(text)));
}

function write(value: unknown, depth: number): string {
  if (isString(value)) {
    return quote(value) + (value.length > MAX_LENGTH ? ` (${value.length} long)` : '');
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
  if (isError(value)) return `${name}: ${textOf(peek(value, 'message'))}`;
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

/** An error of another realm, such as Node's own under Jest, is known by its hidden `stack`. */
function isError(value: object): boolean {
  return (
    value instanceof Error || Object.getOwnPropertyDescriptor(value, 'stack')?.enumerable === false
  );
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

function nameOf(fn: object): string {
  return textOf(peek(fn, 'name'));
}

function textOf(value: unknown): string {
  return isString(value) ? shorten(value) : '';
}
