import type { Engine, Fn, PageCallback } from '../spec/recordings/front-page.ts';

export type AsyncFn = (value: number) => Promise<number>;

/** One library, used in the fastest way that still does the work. */
export interface Library<E extends Engine = Engine> {
  create(): E;
  /** A function that fires a filter of one argument without looking its name up. */
  bind?(engine: E, hook: string): (value: number) => unknown;
  /** Adds async callbacks to a hook, and returns a function that fires it by name. */
  chain(engine: E, hook: string, callbacks: AsyncFn[]): (value: number) => Promise<unknown>;
}

let lastSerial = 0;

/** Makes a function with code of its own. Closures of one literal would be inlined as one. */
export function distinct<T>(source: string, scope: Record<string, unknown> = {}): T {
  // oxlint-disable-next-line typescript/no-implied-eval
  return new Function(...Object.keys(scope), `return ${source} // ${++lastSerial}`)(
    ...Object.values(scope),
  ) as T;
}

export function toFunction(callback: PageCallback): Fn {
  return typeof callback === 'function' ? callback : callback[0].run.bind(callback[0]);
}

/** For the peers that cannot answer the request's questions. They are excused, at no cost. */
export class Unanswering {
  hasFilter(): void {}
  didAction(): void {}
  doingFilter(): void {}
  currentFilter(): void {}
}
