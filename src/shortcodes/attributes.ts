import { isWordCharacter, skipWhile } from './tag.ts';
import { unescape } from './unescape.ts';

/**
 * A shortcode's attributes: names in lower case, and unnamed values under `'0'`, `'1'` and so on.
 */
export type ShortcodeAttributes = Record<string, string>;

interface Token {
  name?: string;
  value: string;
  end: number;
}

const INDEX = /^[1-9]\d*$/;

/** Reads what stands between a shortcode's tag and its `]`, by WordPress's rules. */
export function parseAttributes(source: string): ShortcodeAttributes {
  // Editors put no-break and zero-width spaces where people meant a space.
  const text = source.replace(/[\u00a0\u200b]+/g, ' ');
  const attributes = new Map<string, string>();
  let nextIndex = 0;

  for (let at = 0; (at = skipWhile(text, at, isSpace)) < text.length;) {
    const { name, value, end } = readNamed(text, at) ?? readQuoted(text, at) ?? readWord(text, at);
    at = end;
    // WordPress drops these two, and counts unnamed values on from the highest numeric name.
    if (name === '0' || (!name && !value)) continue;
    const key = name?.toLowerCase() ?? String(nextIndex);
    if (!name || INDEX.test(key)) nextIndex = Math.max(nextIndex, Number(key) + 1);
    attributes.set(key, withoutOpenHTML(unescape(value)));
  }
  // Unlike an assignment, this makes `__proto__` an attribute like any other.
  return Object.fromEntries(attributes);
}

function isSpace(character: string): boolean {
  return character === ' ' || (character >= '\t' && character <= '\r');
}

function isQuote(character: string): boolean {
  return character === '"' || character === "'";
}

/** `name="value"`, `name='value'` or `name=value`. */
function readNamed(text: string, start: number): Token | undefined {
  const nameEnd = skipWhile(text, start, isWordCharacter);
  const equals = skipWhile(text, nameEnd, isSpace);
  if (nameEnd === start || text[equals] !== '=') return undefined;

  const at = skipWhile(text, equals + 1, isSpace);
  const token = readQuoted(text, at) ?? readBare(text, at);
  return token && { ...token, name: text.slice(start, nameEnd) };
}

function readQuoted(text: string, start: number): Token | undefined {
  const quote = text.charAt(start);
  const closer = isQuote(quote) ? text.indexOf(quote, start + 1) : -1;
  return closer < 0 ? undefined : ending(text, text.slice(start + 1, closer), closer + 1);
}

function readBare(text: string, start: number): Token | undefined {
  const end = skipWhile(text, start, (character) => !isSpace(character) && !isQuote(character));
  return end === start ? undefined : ending(text, text.slice(start, end), end);
}

function readWord(text: string, start: number): Token {
  const end = skipWhile(text, start, (character) => !isSpace(character));
  return { value: text.slice(start, end), end };
}

/** A value counts only if a space or the end follows it. */
function ending(text: string, value: string, end: number): Token | undefined {
  return end === text.length || isSpace(text[end]!) ? { value, end } : undefined;
}

/** A value that leaves an HTML tag open is emptied. */
function withoutOpenHTML(value: string): string {
  return value.lastIndexOf('<') > value.lastIndexOf('>') ? '' : value;
}
