/** A clock that stands still while the inspector does its own work, and for good once stopped. */
export class Clock {
  /** Milliseconds for which it has stood still. */
  timeLeftOut = 0;
  #pausedAt = 0;
  #stoppedAt: number | undefined;

  now(): number {
    return this.#stoppedAt ?? performance.now() - this.timeLeftOut;
  }

  /** Returns the time, which stays the same until `resume`. */
  pause(): number {
    this.#pausedAt = performance.now();
    return this.#pausedAt - this.timeLeftOut;
  }

  resume(): void {
    this.timeLeftOut += performance.now() - this.#pausedAt;
  }

  stop(): void {
    this.#stoppedAt = this.now();
  }
}
