/** Control characters, and those that look like a plain space or like nothing. */
const INVISIBLE = /[\p{Cc}\u00a0\u00ad\u2000-\u200f\u2028-\u202f\u205f-\u206f\u3000\ufeff]/gu;

/** Makes a text one line, which hides nothing from the eye and gives a terminal no commands. */
export function escapeInvisible(text: string): string {
  return text.replace(INVISIBLE, toEscape);
}

/** JSON has escapes such as `\n` for the characters below the space, and none for the others. */
function toEscape(character: string): string {
  if (character < ' ') return JSON.stringify(character).slice(1, -1);
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
