// Finds the changes that two previews miss, because they lie past the end of both.
import { isObject, isString } from '../../validation/values.ts';
import { keysOf, orElse, peek } from './peek.ts';
import { MAX_LENGTH, preview, quote, toLine } from './preview.ts';

/** Previews of a value before and after a call, which show where the two differ. */
export interface Difference {
  readonly before: string;
  readonly after: string;
}

/** An object's own properties at one moment. */
export type Properties = ReadonlyMap<string, unknown>;

const MAX_DEPTH = 5;
/**
 * The search stops after so many values that are not identical, so that a large value stays cheap
 * to record.
 */
const MAX_COMPARISONS = 50;
/** How much of what two texts share is shown ahead of their difference. */
const LEAD = 20;

/** A shallow copy, by which a change in place can be seen later. A huge object has none. */
export function propertiesOf(value: unknown): Properties | undefined {
  if (!isObject(value)) return undefined;
  return orElse(() => {
    const keys = keysOf(value);
    return keys && new Map(keys.map((key) => [key, peek(value, key)]));
  }, undefined);
}

/**
 * Two long texts that begin alike, from just before where they differ. Nothing for other values.
 */
export function findLateDifference(before: unknown, after: unknown): Difference | undefined {
  if (!isString(before) || !isString(after) || before === after) return undefined;
  if (Math.max(before.length, after.length) <= MAX_LENGTH) return undefined;
  let shared = 0;
  while (before[shared] === after[shared]) shared++;
  if (shared < MAX_LENGTH / 2) return undefined;
  const tail = (text: string): string =>
    `${quote(`…${text.slice(shared - LEAD, shared + MAX_LENGTH)}`)} (${text.length} long)`;
  return { before: tail(before), after: tail(after) };
}

/** The first property that differs, as in `{ …, author.name: "Ann" }`. */
export function findChangedProperty(before: Properties, result: unknown): Difference | undefined {
  let comparisonsLeft = MAX_COMPARISONS;

  function compareObjects(old: Properties, value: unknown, path: string[]): Difference | undefined {
    const current = propertiesOf(value);
    if (!current) return undefined;
    for (const key of new Set([...old.keys(), ...current.keys()])) {
      const isInBoth = old.has(key) && current.has(key);
      if (isInBoth && Object.is(old.get(key), current.get(key))) continue;
      const found = isInBoth
        ? compareValues(old.get(key), current.get(key), [...path, key])
        : at([...path, key], { before: previewIn(old, key), after: previewIn(current, key) });
      if (found) return found;
    }
    return undefined;
  }

  function compareValues(old: unknown, value: unknown, path: string[]): Difference | undefined {
    if (--comparisonsLeft < 0) return undefined;
    const previews = findLateDifference(old, value) ?? {
      before: preview(old),
      after: preview(value),
    };
    if (previews.before !== previews.after) return at(path, previews);
    const properties = path.length < MAX_DEPTH && propertiesOf(old);
    return properties ? compareObjects(properties, value, path) : undefined;
  }

  return compareObjects(before, result, []);
}

function previewIn(properties: Properties, key: string): string {
  return properties.has(key) ? preview(properties.get(key)) : '(absent)';
}

function at(path: string[], { before, after }: Difference): Difference {
  const name = toLine(path.join('.'));
  return { before: `{ …, ${name}: ${before} }`, after: `{ …, ${name}: ${after} }` };
}
