import { assertValid } from '../validation/assertions.ts';
import { hideHTML } from './hide-html.ts';
import { TAG_OPENING, TEXT } from './tag.ts';

/** One use of a tag: `[tag attributes]`, `[tag attributes /]` or `[tag attributes]content[/tag]`. */
export interface Match {
  readonly start: number;
  readonly source: string;
  readonly tag: string;
  readonly attributes: string;
  readonly content: string;
  readonly isSelfClosing: boolean;
  /** A second bracket at either end, or nothing. With both, the shortcode is escaped. */
  readonly before: string;
  readonly after: string;
}

/** The outermost shortcodes that stand outside HTML, and the text between them, in order. */
export function splitAtShortcodes(text: string, tags: Iterable<string>): (string | Match)[] {
  assertValid('text', text, TEXT);
  // WordPress looks for a tag only if it stands somewhere in the text as a whole word after `[`.
  const openings = new Set(text.match(TAG_OPENING));
  const used = [...tags].filter((tag) => openings.has(`[${tag}`));
  if (used.length === 0) return [text];

  const parts: (string | Match)[] = [];
  let end = 0;
  for (const match of scan(text, used, hideHTML(text))) {
    const isEscaped = match.before && match.after;
    parts.push(text.slice(end, match.start), isEscaped ? match.source.slice(1, -1) : match);
    end = match.start + match.source.length;
  }
  parts.push(text.slice(end));
  return parts;
}

/**
 * Finds the outermost shortcodes, in linear time: a search that succeeds is never repeated, since
 * the match takes in what it passed over, and one that fails is remembered.
 *
 * Brackets are looked for in `visible`, a copy of the text in which some may be blanked.
 */
export function* scan(text: string, tags: readonly string[], visible = text): Generator<Match> {
  const neverClosed = new Set<string>();
  let end = 0;

  for (let start; (start = visible.indexOf('[', end)) >= 0;) {
    const before = visible[start + 1] === '[' ? '[' : '';
    const tagStart = start + 1 + before.length;
    const tag = tags.find(
      (each) =>
        visible.startsWith(each, tagStart) && !/[\w-]/.test(visible.charAt(tagStart + each.length)),
    );
    if (!tag) {
      end = start + 1;
      continue;
    }

    const bracket = visible.indexOf(']', tagStart);
    if (bracket < 0) return;
    const isSelfClosing = visible[bracket - 1] === '/';
    const attributes = text.slice(tagStart + tag.length, isSelfClosing ? bracket - 1 : bracket);
    end = bracket + 1;

    let content = '';
    if (!isSelfClosing && !neverClosed.has(tag)) {
      const closer = visible.indexOf(`[/${tag}]`, end);
      if (closer < 0) {
        neverClosed.add(tag);
      } else {
        content = text.slice(end, closer);
        end = closer + `[/${tag}]`.length;
      }
    }

    const after = visible[end] === ']' ? ']' : '';
    end += after.length;
    const source = text.slice(start, end);
    yield { start, source, tag, attributes, content, isSelfClosing, before, after };
  }
}
