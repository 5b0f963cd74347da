import { describe, isFunction, isString, show, type Untyped } from './values.ts';

/** A test of a value, and the words for what passes it. */
export type Rule = readonly [test: (value: Untyped) => unknown, expected: string];

export const FUNCTION: Rule = [isFunction, 'a function'];
export const BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'a boolean'];
export const ARRAY: Rule = [Array.isArray, 'an array'];
export const OBJECT: Rule = [(value) => show(value) === 'an object', 'an object'];
export const NAME: Rule = [(value) => isString(value) && value, 'a non-empty string'];

export const LOCATION: Rule = [
  (value) => value instanceof URL || NAME[0](value),
  'a non-empty string or a URL',
];

/** The error for a wrong call: `PostCache.clear on "save_post": <fault>.` */
export function wrongCall(fault: string, subject?: unknown, hook?: unknown): TypeError {
  const place = `${describe(subject)} ${hook ? `on ${show(hook)}` : ''}`.trim();
  return new TypeError(`${place && `${place}: `}${fault}.`);
}

/** Throws unless the value passes the rule. `subject` and `hook` go into the message. */
export function check(
  name: string,
  value: unknown,
  rule: Rule,
  subject?: unknown,
  hook?: unknown,
): void {
  if (!rule[0](value)) {
    throw wrongCall(`${name} must be ${rule[1]}, not ${show(value)}`, subject, hook);
  }
}

/** Throws for an option that is unknown or breaks its rule. Any option may be left out. */
export function checkOptions<Options>(
  options: Options,
  rules: Record<string, Rule>,
  subject?: unknown,
  hook?: unknown,
): Options {
  check('options', options, OBJECT, subject, hook);
  for (const [name, value] of Object.entries(options as object)) {
    if (!Object.hasOwn(rules, name)) {
      throw wrongCall(
        `${show(name)} is not one of ${Object.keys(rules).join(', ')}`,
        subject,
        hook,
      );
    }
    if (value !== undefined) check(name, value, rules[name]!, subject, hook);
  }
  return options;
}
