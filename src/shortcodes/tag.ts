import type { Rule } from '../validation/rules.ts';
import { isString } from '../validation/values.ts';

/** Whether a character may stand in a tag: anything but a space, a control or `& / < > [ ] =`. */
export function isTagCharacter(character: string): boolean {
  return character > ' ' && !'&/<>[]='.includes(character);
}

export const TAG: Rule = {
  test: (tag) => isString(tag) && tag !== '' && tag.split('').every(isTagCharacter),
  expected: 'a name without spaces or & / < > [ ] =',
};

/** Whether a character is one of those that make up attribute names, and that continue a tag. */
export function isWordCharacter(character: string): boolean {
  return /[\w-]/.test(character);
}

/** Where the characters from `start` on stop passing the test. */
export function skipWhile(
  text: string,
  start: number,
  test: (character: string) => boolean,
): number {
  let end = start;
  while (end < text.length && test(text[end]!)) end++;
  return end;
}
