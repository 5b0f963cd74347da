/**
 * The time that all runs share. The inspector's own work delays code that is executing, but not a
 * timer or a query. So the clock stands still for that work, unless some call is awaiting.
 */
export class Clock {
  awaitingCalls = 0;
  /** The milliseconds of the inspector's work that the clock has run through. */
  overhead = 0;
  stoppedAt: number | undefined;
  #skipped = 0;
  /** In Node the global is a getter, and so slower to reach. */
  readonly #performance = performance;

  now(): number {
    return this.stoppedAt ?? this.#performance.now() - this.#skipped;
  }

  /** The time since this reading was the inspector's own work. */
  discountSince(reading: number): void {
    if (this.awaitingCalls > 0) this.overhead += this.now() - reading;
    else this.#skipped += this.now() - reading;
  }
}
