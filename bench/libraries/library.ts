import type { Engine as PageEngine, Fn, PageCallback } from '../../spec/recordings/front-page.ts';

/** The one hook that is fired asynchronously. tapable has to know that when it makes the hook. */
export const ASYNC_HOOK = 'chain';

/** A `PluginAPI`, or a peer behind the same names. */
export interface Engine extends PageEngine {
  applyFiltersAsync(hook: string, value: number): unknown;
}

/** One library, used in the fastest way that still does the work. */
export interface Library<E extends Engine = Engine> {
  create(): E;
  /** Whether a filter's callback changes `value` in the object it gets, instead of returning it. */
  usesBox?: boolean;
  /** A function that fires a filter of one argument without looking its name up. */
  bind?(engine: E, hook: string): (value: number) => unknown;
  /** Adds classes or instances by their `getFilters`. Without this, methods are added by hand. */
  addSubscribers?(engine: E, subscribers: object[]): void;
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
