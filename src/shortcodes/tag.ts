import type { Rule } from '../validation/rules.ts';
import { isString } from '../validation/values.ts';

/** A `[` and what could be a tag: anything but a space, a control or `& / < > [ ] =`. */
// oxlint-disable-next-line no-control-regex
export const TAG_OPENING = /\[[^\0- &/<>[\]=]+/g;

export const TAG: Rule = {
  test: (tag) => isString(tag) && `[${tag}`.match(TAG_OPENING)?.[0] === `[${tag}`,
  expected: 'a name without spaces or & / < > [ ] =',
};

export const TEXT: Rule = { test: isString, expected: 'a string' };
