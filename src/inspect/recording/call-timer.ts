import type { Clock } from './clock.ts';

/** What a call has taken, in milliseconds. */
export interface CallTimes {
  totalTime: number;
  /** Less the hooks that it fired. */
  ownTime: number;
  /** The clock's overhead while the call was executing, which the other two leave out. */
  overhead: number;
}

/**
 * Times one call, which first executes and then may await. Its own time stands still while a hook
 * that it fired is executing and, once it awaits, for as long as such a hook's async run lasts.
 *
 * Each `now` must be the clock's latest reading.
 */
export class CallTimer {
  readonly #clock: Clock;
  #state: 'executing' | 'awaiting' | 'stopped' = 'executing';
  #times: CallTimes = { totalTime: 0, ownTime: 0, overhead: 0 };
  #timesAtReturn: CallTimes | undefined;
  /** The reading up to which `#times` count. Starting as numbers lets V8 change them in place. */
  #lastTime = 0;
  #lastOverhead = 0;
  /** Synchronous runs, and calls of async runs that have not returned. */
  #executingNested = 0;
  #nestedAsyncRuns = 0;

  constructor(clock: Clock, now: number) {
    this.#clock = clock;
    this.#lastTime = now;
    this.#lastOverhead = clock.overhead;
  }

  get isInNestedHook(): boolean {
    return this.#executingNested > 0 || (this.#state === 'awaiting' && this.#nestedAsyncRuns > 0);
  }

  timesAt(now: number): CallTimes {
    this.#advanceTo(now);
    return { ...this.#times };
  }

  /** A hook that the call fired begins to execute, with 1, or leaves off, with -1. */
  countExecutingNested(change: 1 | -1, now: number): void {
    this.#advanceTo(now);
    this.#executingNested += change;
  }

  /** An async run that the call fired begins, with 1, or ends, with -1. */
  countNestedAsyncRun(change: 1 | -1, now: number): void {
    this.#advanceTo(now);
    this.#nestedAsyncRuns += change;
  }

  startAwaiting(now: number): void {
    this.#timesAtReturn = this.timesAt(now);
    this.#state = 'awaiting';
  }

  /** Takes back the time since `startAwaiting`, for a call that had nothing to wait for. */
  stopAtReturn(): void {
    this.#times = this.#timesAtReturn!;
    this.#state = 'stopped';
  }

  stop(now: number): Readonly<CallTimes> {
    this.#advanceTo(now);
    this.#state = 'stopped';
    return this.#times;
  }

  #advanceTo(now: number): void {
    if (this.#state === 'stopped') return;
    const isExecuting = this.#state === 'executing' || this.#executingNested > 0;
    const overhead = isExecuting ? this.#clock.overhead - this.#lastOverhead : 0;
    const elapsed = now - this.#lastTime - overhead;
    this.#times.totalTime += elapsed;
    if (!this.isInNestedHook) this.#times.ownTime += elapsed;
    this.#times.overhead += overhead;
    this.#lastTime = now;
    this.#lastOverhead = this.#clock.overhead;
  }
}
