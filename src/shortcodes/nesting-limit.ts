import { DepthError } from '../core/run/depth-error.ts';
import { show } from '../validation/messages.ts';

const MAX_DEPTH = 100;

/** Keeps shortcodes from rendering each other without end. */
export class NestingLimit {
  #depth = 0;
  /**
   * Set from reaching the limit until the outermost shortcode is over. If callbacks that catch the
   * error could go on, two of them would make 2^depth calls.
   */
  #message: string | undefined;

  within(tag: string, render: () => string): string {
    if (this.#depth === MAX_DEPTH) {
      this.#message ??= `Shortcodes nest deeper than ${MAX_DEPTH}, at ${show(tag)}. Check that its callback does not render its own tag.`;
    }
    if (this.#message) throw new DepthError(this.#message);
    this.#depth++;
    try {
      return render();
    } finally {
      if (--this.#depth === 0) this.#message = undefined;
    }
  }
}
