import { tidy } from '../../validation/messages.ts';

/** It has a class so that `onError` can be kept from swallowing it. */
export class RunawayError extends RangeError {}

/** Once the limit has been reached so often under new names, no hook is spared. */
const MAX_STRIKES = 100;

/**
 * Hooks that have fired each other without end. They keep throwing until their outermost run is
 * over: if callbacks that catch the error could go on, two of them would make 2^maxDepth calls.
 */
export class Runaway {
  readonly error: RunawayError;
  /** Where in the running hooks it begins: at the first one that repeats. */
  readonly start: number;
  readonly #names: Set<string>;
  #strikes = 0;

  /** `names` are the running hooks, and then the one that found no room. */
  constructor(names: readonly string[], limit: string) {
    const first = names.findIndex((name, index) => names.includes(name, index + 1));
    // If no hook repeats, the last few will have to do.
    const cycle =
      first === -1
        ? names.slice(-5)
        : names.slice(first, names.indexOf(names[first]!, first + 1) + 1);
    this.error = new RunawayError(
      `Hooks nest deeper than ${limit}: ${cycle.map(tidy).join(' > ')}. Stop them from firing each other without end.`,
    );
    this.start = Math.max(first, 0);
    this.#names = new Set(names.slice(this.start));
  }

  /** The limit has been reached again, by other hooks. */
  strike(): RunawayError {
    this.#strikes++;
    return this.error;
  }

  blocks(name: string): boolean {
    return this.#names.has(name) || this.#strikes > MAX_STRIKES;
  }
}

/** Whether about 80 kB of the call stack are left: a call pushes all its arguments onto it. */
export function hasStackRoom(): boolean {
  try {
    Reflect.apply(Boolean, undefined, Array(10_000));
    return true;
  } catch {
    return false;
  }
}
