import { MARKUP_START } from './hide-html.ts';
import { unescape } from './unescape.ts';

/** A shortcode's attributes: names in lower case, and unnamed values under `'0'`, `'1'` and so on. */
export type ShortcodeAttributes = Record<string, string>;

/** Built in a function, so that a bundle without shortcodes drops it. `\t-\r ` is white space. */
function attributePattern(): RegExp {
  const quoted = `"[^"]*"|'[^']*'`;
  const named = `([\\w-]+)[\t-\r ]*=[\t-\r ]*(${quoted}|[^\t-\r "']+)`;
  // A value counts only if a space or the end follows it. Anything else is taken as a plain word.
  return new RegExp(`(?:${named}|(${quoted}))(?=[\t-\r ]|$)|[^\t-\r ]+`, 'g');
}

const ATTRIBUTE = /* @__PURE__ */ attributePattern();

/** Reads what stands between a shortcode's tag and its `]`, by WordPress's rules. */
export function parseAttributes(source: string): ShortcodeAttributes {
  if (!source) return {};
  // Editors put no-break and zero-width spaces where people meant a space.
  const text = source.replace(/[\u00a0\u200b]+/g, ' ');
  const attributes = new Map<string, string>();
  let nextIndex = 0;

  // `matchAll` would copy the pattern for each shortcode. The last `exec` rewinds it.
  for (let found; (found = ATTRIBUTE.exec(text));) {
    const [word, name, named, unnamed] = found;
    const value = (named ?? unnamed)?.replace(/^["']|["']$/g, '') ?? word;
    // WordPress drops these two, and counts unnamed values on from the highest numeric name.
    if (name === '0' || (!name && !value)) continue;
    const key = name?.toLowerCase() ?? String(nextIndex);
    if (!name || /^[1-9]\d*$/.test(key)) nextIndex = Math.max(nextIndex, Number(key) + 1);
    attributes.set(key, withoutOpenHTML(unescape(value)));
  }
  // Unlike an assignment, this makes `__proto__` an attribute like any other.
  return Object.fromEntries(attributes);
}

/** A value that leaves an HTML tag open is emptied. */
function withoutOpenHTML(value: string): string {
  return MARKUP_START.test(value.slice(value.lastIndexOf('>') + 1)) ? '' : value;
}
