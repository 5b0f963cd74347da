import { RunawayError } from '../core/run/runaway.ts';
import { show } from '../validation/messages.ts';

const MAX_DEPTH = 100;
/** Unfinished calls inside one shortcode. A fan-out would fill the heap before it got deep. */
const MAX_CALLS_INSIDE = 10_000;
/** Unfinished calls of one tag. Only this stops one that starts new texts after an `await`. */
const MAX_CALLS_OF_TAG = 100_000;
/** A tag is refused until its calls have ended or, since one may hang, none has for this long. */
const MAX_QUIET_MS = 1000;

interface UnfinishedCalls {
  count: number;
  error?: RunawayError | undefined;
}

/** An async call, as the texts that it renders know it. */
export interface NestingLevel {
  readonly depth: number;
  /** Shared by all the calls inside one outermost shortcode. */
  readonly inside: UnfinishedCalls;
  /** That of the call's signal, once it is needed. */
  controller?: AbortController;
}

/**
 * Keeps shortcodes from rendering each other without end. Once a limit is reached, further calls
 * are refused too. If callbacks that catch the error could go on, two would make 2^depth calls.
 */
export class NestingLimit {
  #depth = 0;
  #error: RunawayError | undefined;
  readonly #callsByTag = new Map<string, UnfinishedCalls & { lastEnd: number }>();

  within<Result>(tag: string, render: () => Result): Result {
    if (this.#depth === MAX_DEPTH) this.#error ??= tooDeep(tag);
    if (this.#error) throw this.#error;
    this.#depth++;
    try {
      return render();
    } finally {
      if (--this.#depth === 0) this.#error = undefined;
    }
  }

  async withinAsync(
    tag: string,
    outer: NestingLevel | undefined,
    render: (level: NestingLevel) => unknown,
  ): Promise<unknown> {
    const { depth, inside }: NestingLevel = outer ?? { depth: 0, inside: { count: 0 } };
    const ofTag = this.#callsByTag.get(tag) ?? { count: 0, lastEnd: 0 };
    if (Date.now() > ofTag.lastEnd + MAX_QUIET_MS) ofTag.error = undefined;
    if (depth === MAX_DEPTH) inside.error ??= tooDeep(tag);
    if (inside.count === MAX_CALLS_INSIDE) inside.error ??= tooMany(tag, inside);
    if (ofTag.count === MAX_CALLS_OF_TAG && !ofTag.error) {
      ofTag.error = tooMany(tag, ofTag);
      ofTag.lastEnd = Date.now();
    }
    inside.error ??= ofTag.error;
    if (inside.error) throw inside.error;

    this.#callsByTag.set(tag, ofTag);
    inside.count++;
    ofTag.count++;
    try {
      return await this.within(tag, () => render({ depth: depth + 1, inside }));
    } finally {
      inside.count--;
      ofTag.lastEnd = Date.now();
      if (--ofTag.count === 0) this.#callsByTag.delete(tag);
    }
  }
}

function tooDeep(tag: string): RunawayError {
  return new RunawayError(
    `Shortcodes nest deeper than ${MAX_DEPTH}, at ${show(tag)}. Check that its callback does not render its own tag.`,
  );
}

function tooMany(tag: string, { count }: UnfinishedCalls): RunawayError {
  return new RunawayError(
    `${count} shortcodes are unfinished, at ${show(tag)}. Check that its callback does not render its own tag, or render in batches.`,
  );
}
