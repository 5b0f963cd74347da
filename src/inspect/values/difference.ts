// Finds what a filter did to its value, also where that lies past the end of both previews.
import { orElse } from '../../validation/or-else.ts';
import { isObject, isString } from '../../validation/values.ts';
import type { CallRecord } from '../recording/records.ts';
import { keysOf, peek } from './peek.ts';
import { preview } from './preview.ts';
import { escapeInvisible, MAX_LENGTH, quote, shorten } from './text.ts';

/** Texts for a value before and after a call, which show where the two differ. */
type Difference = readonly [before: string, after: string];
type Properties = ReadonlyMap<string, unknown>;

/** Only so many changed properties are compared, to keep recording cheap. */
const MAX_COMPARISONS = 20;
/** How much of what two texts share is shown ahead of their difference. */
const LEAD = 20;

/** Notes the value that a call gets. Returns a function that notes the one that it gives. */
export function watchValue(value: unknown, call: CallRecord): (result: unknown) => void {
  const before = (call.before = preview(value));
  const properties = propertiesOf(value);
  return (result) => {
    const after = preview(result);
    const difference =
      properties && after.text === before.text
        ? findChangedProperty(properties, result)
        : findLateDifference(value, result);
    call.before = difference ? { ...before, text: difference[0] } : before;
    call.after = difference ? { ...after, text: difference[1] } : after;
    call.isChange = !Object.is(result, value) || call.after.text !== call.before.text;
    call.isSameObject = isObject(result) && result === value;
  };
}

/** A shallow copy, by which a change in place can be seen later. A huge object has none. */
function propertiesOf(value: unknown): Properties | undefined {
  if (!isObject(value)) return undefined;
  const keys = orElse(() => keysOf(value), undefined);
  return keys && orElse(() => new Map(keys.map((key) => [key, peek(value, key)])), undefined);
}

/** Two long texts that begin alike, from just before where they differ. */
function findLateDifference(before: unknown, after: unknown): Difference | undefined {
  if (!isString(before) || !isString(after) || before === after) return undefined;
  if (Math.max(before.length, after.length) <= MAX_LENGTH) return undefined;
  let shared = 0;
  while (before[shared] === after[shared]) shared++;
  const tail = (text: string): string =>
    `${quote(`…${text.slice(shared - LEAD, shared + MAX_LENGTH)}`)} (${text.length} long)`;
  return shared < MAX_LENGTH / 2 ? undefined : [tail(before), tail(after)];
}

/** The first property whose previews differ, as in `{ …, author: "Ann" }`. */
function findChangedProperty(old: Properties, result: unknown): Difference | undefined {
  const current = propertiesOf(result) ?? old;
  const changed = [...new Set([...old.keys(), ...current.keys()])].filter(
    (key) => old.has(key) !== current.has(key) || !Object.is(old.get(key), current.get(key)),
  );
  for (const key of changed.slice(0, MAX_COMPARISONS)) {
    const late = findLateDifference(old.get(key), current.get(key));
    const [was, is] = late ?? [textIn(old, key), textIn(current, key)];
    const name = escapeInvisible(shorten(key));
    if (was !== is) return [`{ …, ${name}: ${was} }`, `{ …, ${name}: ${is} }`];
  }
  return undefined;
}

function textIn(properties: Properties, key: string): string {
  return properties.has(key) ? preview(properties.get(key)).text : '(absent)';
}
