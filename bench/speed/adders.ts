import assert from 'node:assert/strict';
import type { Fn, PageCallback } from '../../spec/recordings/front-page.ts';
import { distinct } from '../distinct.ts';
import type { Library } from '../libraries/library.ts';
import { Counters } from './counters.ts';
import type { Loop } from './timing.ts';

export type AdderClass = new () => { run: Fn };
type Options = { isAsync?: boolean };

/**
 * Makes the callbacks of one filter, and the loop that fires it and checks the results. Callback n
 * counts its call and adds n to the value.
 */
export class Adders {
  readonly #counters = new Counters();
  readonly #usesBox: boolean;
  #count = 0;

  constructor({ usesBox = false }: Pick<Library, 'usesBox'> = {}) {
    this.#usesBox = usesBox;
  }

  createFunction({ isAsync }: Options = {}): Fn {
    const source = `${isAsync ? 'async' : ''} (input) => { ${this.#nextBody('counter')} }`;
    return distinct(source, { counter: this.#counters.create() });
  }

  /** A subscriber class whose method `run` is on this hook. */
  createClass(hook: string, { isAsync }: Options = {}): AdderClass {
    const source = `class Adder {
      static getFilters() { return { ${hook}: 'run' }; }
      counter = counter;
      ${isAsync ? 'async' : ''} run(input) { ${this.#nextBody('this.counter')} }
    }`;
    return distinct(source, { counter: this.#counters.create() });
  }

  /** Functions and methods in turn. */
  createCallbacks(hook: string, count: number): PageCallback[] {
    return Array.from({ length: count }, (_, index) =>
      index % 2 ? [new (this.createClass(hook))(), 'run'] : this.createFunction(),
    );
  }

  loop(fire: (value: number) => unknown): Loop {
    const sum = this.#sum();
    return (turns) => {
      for (let i = 0; i < turns; i++) {
        const value = i & 0xffff;
        if (fire(value) !== value + sum) assert.fail('The filter gave a wrong value.');
      }
      this.#counters.check(turns);
    };
  }

  asyncLoop(fire: (value: number) => unknown): Loop {
    const sum = this.#sum();
    return async (turns) => {
      for (let i = 0; i < turns; i++) {
        if ((await fire(i)) !== i + sum) assert.fail('The async filter gave a wrong value.');
      }
      this.#counters.check(turns);
    };
  }

  #nextBody(counter: string): string {
    const step = ++this.#count;
    const add = this.#usesBox ? `input.value += ${step}` : `return input + ${step}`;
    return `${counter}.calls++; ${add};`;
  }

  #sum(): number {
    return (this.#count * (this.#count + 1)) / 2;
  }
}
