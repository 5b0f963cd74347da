/**
 * The time that all runs share. The inspector's own work delays code that is executing, but not a
 * call that awaits a timer or a query. So the clock skips that work only while no call is awaiting.
 * Otherwise it keeps up with wall time, and notes the work as overhead.
 */
export class Clock {
  /** Milliseconds of the inspector's work that were not skipped, as of the last `now` or `pause`. */
  overhead = 0;
  /** How many calls have returned a promise that has not settled. */
  awaitingCalls = 0;
  #skippedTime = 0;
  #unskippedTime = 0;
  #pausedAt = 0;
  #stoppedAt: number | undefined;

  /** Milliseconds between `pause` and `resume`, in all. */
  get inspectorTime(): number {
    return this.#skippedTime + this.#unskippedTime;
  }

  now(): number {
    return this.#stoppedAt ?? this.#read(performance.now());
  }

  /** Begins some work of the inspector's, and returns the time. */
  pause(): number {
    this.#pausedAt = performance.now();
    return this.#read(this.#pausedAt);
  }

  resume(): void {
    const length = performance.now() - this.#pausedAt;
    if (this.awaitingCalls === 0) this.#skippedTime += length;
    else this.#unskippedTime += length;
  }

  stop(): void {
    this.#stoppedAt = this.now();
  }

  #read(wallTime: number): number {
    this.overhead = this.#unskippedTime;
    return wallTime - this.#skippedTime;
  }
}
