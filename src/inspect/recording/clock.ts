/** A reading of the clock, in milliseconds. */
export interface Moment {
  /** Its place on the timeline. For as long as any call is awaiting, this keeps up with wall time. */
  readonly time: number;
  /** Wall time less all of the inspector's work. Code that is executing is timed by this. */
  readonly programTime: number;
}

/**
 * Leaves the inspector's own work out of the times that it adds to. That work delays the code that
 * is executing, but not a call that awaits a timer or a query.
 */
export class Clock {
  /** Milliseconds between `pause` and `resume`, in all. */
  inspectorTime = 0;
  /** How many calls have returned a promise that has not settled. */
  awaitingCalls = 0;
  /** The part of `inspectorTime` in which no call was awaiting, and which the timeline skips. */
  #skippedTime = 0;
  #pausedAt = 0;
  #stoppedAt: Moment | undefined;

  now(): Moment {
    return this.#stoppedAt ?? this.#momentAt(performance.now());
  }

  /** Begins some work of the inspector's. */
  pause(): Moment {
    this.#pausedAt = performance.now();
    return this.#momentAt(this.#pausedAt);
  }

  resume(): void {
    const length = performance.now() - this.#pausedAt;
    this.inspectorTime += length;
    if (this.awaitingCalls === 0) this.#skippedTime += length;
  }

  stop(): void {
    this.#stoppedAt = this.now();
  }

  #momentAt(wallTime: number): Moment {
    return { time: wallTime - this.#skippedTime, programTime: wallTime - this.inspectorTime };
  }
}
