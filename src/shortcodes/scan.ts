import { isTagCharacter, isWordCharacter, skipWhile } from './tag.ts';

/**
 * One use of a tag: `[tag attributes]`, `[tag attributes /]` or `[tag attributes]content[/tag]`.
 */
export interface Match {
  readonly start: number;
  readonly end: number;
  readonly tag: string;
  readonly attributes: string;
  readonly content: string;
  readonly isSelfClosing: boolean;
  /** A second bracket at either end, or nothing. With both, the shortcode is escaped. */
  readonly before: string;
  readonly after: string;
}

/** WordPress looks for a tag only if it stands somewhere in the text as a whole word after `[`. */
export function tagsIn(text: string, tags: Iterable<string>): string[] {
  const words = new Set<string>();
  for (let at = 0; (at = text.indexOf('[', at) + 1);) {
    words.add(text.slice(at, skipWhile(text, at, isTagCharacter)));
  }
  return [...tags].filter((tag) => words.has(tag));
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
        visible.startsWith(each, tagStart) &&
        !isWordCharacter(visible.charAt(tagStart + each.length)),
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
    yield { start, end, tag, attributes, content, isSelfClosing, before, after };
  }
}
