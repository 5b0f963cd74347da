import { escapeControls } from '../../declarations/literal.ts';

export const MAX_LENGTH = 120;

/** The characters that look like a plain space or like nothing. */
const INVISIBLE = /[\u00a0\u00ad\u2000-\u200f\u202f\u205f-\u206f\u3000\ufeff]/g;

/** Makes a text one line, which hides nothing from the eye and gives a terminal no commands. */
export function escapeInvisible(text: string): string {
  const codeOf = (each: string): string => each.charCodeAt(0).toString(16).padStart(4, '0');
  return escapeControls(text).replace(INVISIBLE, (each) => `\\u${codeOf(each)}`);
}

export function shorten(text: string, maxLength = MAX_LENGTH): string {
  // Joining makes a copy. A slice would keep the whole text in memory.
  return text.length > maxLength ? [text.slice(0, maxLength), '…'].join('') : text;
}

/** The start of a text as a string literal. */
export function quote(text: string): string {
  return escapeInvisible(JSON.stringify(shorten(text)));
}
