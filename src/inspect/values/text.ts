export const MAX_LENGTH = 120;

/** Control characters, and those that look like a plain space or like nothing. */
const INVISIBLE = /[\p{Cc}\u00a0\u00ad\u2000-\u200f\u2028-\u202f\u205f-\u206f\u3000\ufeff]/gu;

/** Makes a text one line, which hides nothing from the eye and gives a terminal no commands. */
export function escapeInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) =>
    character < ' '
      ? JSON.stringify(character).slice(1, -1)
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function shorten(text: string, maxLength = MAX_LENGTH): string {
  // Joining makes a copy. A slice would keep the whole text in memory.
  return text.length > maxLength ? [text.slice(0, maxLength), '…'].join('') : text;
}

/** The start of a text as a string literal. */
export function quote(text: string): string {
  return escapeInvisible(JSON.stringify(shorten(text)));
}
