import { compareRegistrations, type Registration } from '../registration.ts';
import { isConstrained, type Side } from './constraints.ts';

/** The callbacks that share a name, or that list the same one. */
export type Group = ReadonlySet<Registration>;

/** For constrained callbacks, a limit that is no farther away than their true one. */
export type Limits = Map<Registration, Registration | undefined>;

/**
 * Follows constraints from one callback to all that it must run before, or after. It stops at
 * fixed callbacks, since their order is known, and keeps the nearest of them: the limit.
 */
export class Search {
  readonly side: Side;
  /** The nearest fixed callback so far, or the start itself if the search came back to it. */
  limit: Registration | undefined;
  isDone = false;
  readonly #start: Registration;
  readonly #groupsBeyond: (registration: Registration, side: Side) => Group[];
  readonly #cameFrom = new Map<Registration, Registration>();
  readonly #steps = this.#walk();
  #knownLimits: Limits | undefined;

  constructor(
    start: Registration,
    side: Side,
    groupsBeyond: (registration: Registration, side: Side) => Group[],
  ) {
    this.side = side;
    this.#start = start;
    this.#groupsBeyond = groupsBeyond;
  }

  /** Looks at one more callback. Returns whether there are others left. */
  step(): boolean {
    this.isDone = !!this.#steps.next().done;
    return !this.isDone;
  }

  /** Goes on to the end, but not past callbacks whose limit is known, and adds to those. */
  finish(knownLimits: Limits): void {
    this.#knownLimits = knownLimits;
    while (this.step());
    // All that a callback on the way can reach, the start can reach too.
    for (const passed of [this.#start, ...this.#cameFrom.keys()]) {
      if (isConstrained(passed) && !knownLimits.has(passed)) knownLimits.set(passed, this.limit);
    }
  }

  /** The callbacks from the start to the limit, in the order that they must run. */
  path(): Registration[] {
    const path = [this.limit!];
    do path.push(this.#cameFrom.get(path.at(-1)!)!);
    while (path.at(-1) !== this.#start);
    return this.side === 'before' ? path.reverse() : path;
  }

  *#walk(): Generator<void> {
    const seenGroups = new Set<Group>();
    const queue = [this.#start];
    for (const current of queue) {
      if (this.#knownLimits?.has(current)) {
        this.#reach(this.#knownLimits.get(current));
        continue;
      }
      for (const group of this.#groupsBeyond(current, this.side)) {
        if (seenGroups.has(group)) continue;
        // The start skips itself in its own groups, so another callback must see them again.
        if (current !== this.#start) seenGroups.add(group);
        for (const next of group) {
          if (next === current || this.#cameFrom.has(next)) continue;
          this.#cameFrom.set(next, current);
          if (next === this.#start) return void (this.limit = next);
          if (isConstrained(next)) queue.push(next);
          else this.#reach(next);
          yield;
        }
      }
    }
  }

  #reach(fixed: Registration | undefined): void {
    if (!fixed) return;
    const isEarlier = !!this.limit && compareRegistrations(fixed, this.limit) < 0;
    if (!this.limit || isEarlier === (this.side === 'before')) this.limit = fixed;
  }
}
