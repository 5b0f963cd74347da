import { hasMethod, isFunction, isRecord, isString } from './values.ts';

/** A test of a value, and the words for what passes it. */
export interface Rule {
  readonly test: (value: unknown) => boolean;
  readonly expected: string;
}

export const FUNCTION: Rule = { test: isFunction, expected: 'a function' };
export const ARRAY: Rule = { test: Array.isArray, expected: 'an array' };
export const OBJECT: Rule = { test: isRecord, expected: 'an object' };
export const NAME: Rule = { test: isName, expected: 'a non-empty string' };
export const COUNT: Rule = { test: isCount, expected: 'a whole number or Infinity' };
export const BOOLEAN: Rule = { test: (value) => typeof value === 'boolean', expected: 'a boolean' };

export const SIGNAL: Rule = {
  test: (value) => hasMethod(value, 'addEventListener'),
  expected: 'an AbortSignal',
};

export const LOCATION: Rule = {
  test: (value) => value instanceof URL || isName(value),
  expected: 'a non-empty string or a URL',
};

export function isName(value: unknown): value is string {
  return isString(value) && value !== '';
}

export function isCount(value: unknown): value is number {
  return typeof value === 'number' && value >= 0 && Math.floor(value) === value;
}
