import type { Comment } from '@babel/types';

/** What may stand between a docblock and its subject: one line end, and words like `export`. */
const SHORT_GAP = /^[^\r\n{};]*(?:(?:\r\n?|\n)[^\r\n{};]*)?$/;

/** Finds the docblocks of one module by their place in its text. */
export class Comments {
  readonly #text: string;
  /** In the order of the text. */
  readonly #comments: Comment[];

  constructor(text: string, comments: Comment[]) {
    this.#text = text;
    this.#comments = comments;
  }

  docblocksBetween(start: number, end: number): Comment[] {
    return this.#commentsBetween(start, end).filter(isDocblock);
  }

  /**
   * The last docblock in a range, and any that are stacked right on top of it. One further up
   * belongs to something else, such as a method that was commented out.
   */
  lastDocblocks(start: number, end: number): Comment[] {
    const comments = this.#commentsBetween(start, end);
    const last = comments.findLastIndex(isDocblock);
    if (last < 0) return [];
    let first = last;
    while (first > 0) {
      const previous = comments[first - 1]!;
      if (!isDocblock(previous) || !this.#isRightAbove(previous, comments[first]!.start!)) break;
      first--;
    }
    return comments.slice(first, last + 1);
  }

  /** The docblocks that only other comments, and no blank line, keep apart from a position. */
  docblocksAbove(position: number): Comment[] {
    let start = position;
    for (let index = this.#countBefore(position) - 1; index >= 0; index--) {
      const comment = this.#comments[index]!;
      if (!this.#isRightAbove(comment, start)) break;
      start = comment.start!;
    }
    return this.lastDocblocks(start, position);
  }

  #isRightAbove(comment: Comment, position: number): boolean {
    return SHORT_GAP.test(this.#text.slice(comment.end, position));
  }

  #commentsBetween(start: number, end: number): Comment[] {
    return this.#comments.slice(this.#countBefore(start), this.#countBefore(end));
  }

  #countBefore(position: number): number {
    let low = 0;
    let high = this.#comments.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#comments[middle]!.start! < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function isDocblock({ type, value }: Comment): boolean {
  return type === 'CommentBlock' && value.startsWith('*');
}
