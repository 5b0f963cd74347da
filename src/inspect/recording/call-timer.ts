import type { Moment } from './clock.ts';

/** What a call has taken, in milliseconds. */
export interface CallTimes {
  readonly totalTime: number;
  /** Less the hooks that it fired. */
  readonly ownTime: number;
  /** The moment up to which these count. */
  readonly until: Moment;
}

/**
 * Times one call, which first executes and then may await. Its own time stands still while a hook
 * that it fired is executing and, once it awaits, for as long as such a hook's async run lasts.
 */
export class CallTimer {
  #state: 'executing' | 'awaiting' | 'stopped' = 'executing';
  #times: CallTimes;
  #timesAtReturn: CallTimes | undefined;
  /** Synchronous runs, and calls of async runs that have not returned. */
  #executingNested = 0;
  #nestedAsyncRuns = 0;

  constructor(start: Moment) {
    this.#times = { totalTime: 0, ownTime: 0, until: start };
  }

  get isInNestedHook(): boolean {
    return this.#executingNested > 0 || (this.#state === 'awaiting' && this.#nestedAsyncRuns > 0);
  }

  timesAt(now: Moment): CallTimes {
    if (this.#state === 'stopped') return this.#times;
    const { totalTime, ownTime, until } = this.#times;
    const isExecuting = this.#state === 'executing' || this.#executingNested > 0;
    const elapsed = isExecuting ? now.programTime - until.programTime : now.time - until.time;
    return {
      totalTime: totalTime + elapsed,
      ownTime: this.isInNestedHook ? ownTime : ownTime + elapsed,
      until: now,
    };
  }

  /** A hook that the call fired begins to execute, with 1, or leaves off, with -1. */
  countExecutingNested(change: 1 | -1, now: Moment): void {
    this.#times = this.timesAt(now);
    this.#executingNested += change;
  }

  /** An async run that the call fired begins, with 1, or ends, with -1. */
  countNestedAsyncRun(change: 1 | -1, now: Moment): void {
    this.#times = this.timesAt(now);
    this.#nestedAsyncRuns += change;
  }

  startAwaiting(now: Moment): void {
    this.#times = this.#timesAtReturn = this.timesAt(now);
    this.#state = 'awaiting';
  }

  /** Takes back the time since `startAwaiting`, for a call that had nothing to wait for. */
  stopAtReturn(): void {
    this.#times = this.#timesAtReturn ?? this.#times;
    this.#state = 'stopped';
  }

  stop(now: Moment): CallTimes {
    this.#times = this.timesAt(now);
    this.#state = 'stopped';
    return this.#times;
  }
}
