import assert from 'node:assert/strict';

export type Counter = { calls: number };

/**
 * A counter for each callback of a work. V8 cannot remove a callback that writes to one, and the
 * counts prove that every callback ran.
 */
export class Counters {
  readonly #counters: Counter[] = [];

  create(): Counter {
    const counter = { calls: 0 };
    this.#counters.push(counter);
    return counter;
  }

  /** Checks that each callback was called so many times since the last check. */
  check(calls: number): void {
    for (const counter of this.#counters) {
      if (counter.calls !== calls) assert.fail(`${counter.calls} calls were made, not ${calls}.`);
      counter.calls = 0;
    }
  }
}
