import { MultiMap } from '../../collections/multi-map.ts';
import { compareRegistrations, type Registration } from '../registration.ts';
import { conflictError } from './conflict-error.ts';
import { isConstrained, namesOf, opposite, targetsOf, type Side } from './constraints.ts';
import { Search, type Group, type Limits } from './search.ts';

const SIDES = ['before', 'after'] as const;

/**
 * Who must run before whom on one hook. It finds out whether a new callback makes that impossible,
 * by looking only at the callbacks that constraints connect it to.
 */
export class ConstraintGraph {
  /** How many callbacks are constrained. */
  size = 0;
  readonly #named = new MultiMap<string, Registration>();
  /** For each name, the callbacks whose `before` lists it, and those whose `after` does. */
  readonly #listing = {
    before: new MultiMap<string, Registration>(),
    after: new MultiMap<string, Registration>(),
  };
  /** What finished searches have found. It spares a long chain from being walked at every add. */
  readonly #knownLimits: Record<Side, Limits> = { before: new Map(), after: new Map() };

  constructor(registrations: readonly Registration[]) {
    for (const registration of registrations) this.add(registration);
  }

  add(registration: Registration): void {
    if (isConstrained(registration)) this.size++;
    this.#updateIndexes(registration, 'add');
    for (const side of SIDES) {
      // A neighbour on one side has a new way out on its other side, and so may have a new limit.
      const hasNeighbours = this.#groupsBeyond(registration, side).some(isWorthSearching);
      if (hasNeighbours) this.#knownLimits[opposite(side)].clear();
    }
  }

  delete(registration: Registration): void {
    if (isConstrained(registration)) this.size--;
    this.#updateIndexes(registration, 'delete');
    for (const side of SIDES) this.#knownLimits[side].clear();
  }

  /** Throws if this callback is part of a cycle, or would have to swap two fixed callbacks. */
  assertSatisfiable(registration: Registration): void {
    if (!this.#findConflict(registration)) return;
    // A remembered limit may be nearer than the true one, and would cut the message's path short.
    for (const side of SIDES) this.#knownLimits[side].clear();
    const conflict = this.#findConflict(registration);
    if (conflict) throw conflictError(registration, conflict);
  }

  /** Returns the searches whose paths make up the conflict. */
  #findConflict(start: Registration): Search[] | undefined {
    const searches = SIDES.map((side) => new Search(start, side, this.#groupsBeyond));
    const [later, earlier] = searches as [Search, Search];

    if (!isConstrained(start)) {
      for (const search of searches) search.finish(this.#knownLimits[search.side]);
      if (isInWrongOrder(start, later.limit)) return [later];
      return isInWrongOrder(earlier.limit, start) ? [earlier] : undefined;
    }

    // A cycle shows from either side, so taking turns costs no more than the smaller side.
    while (later.step() && earlier.step());
    const cycle = searches.find((search) => search.limit === start);
    if (cycle) return [cycle];
    if (searches.some((search) => search.isDone && !search.limit)) return undefined;

    for (const search of searches) search.finish(this.#knownLimits[search.side]);
    return isInWrongOrder(earlier.limit, later.limit) ? [earlier, later] : undefined;
  }

  /** The callbacks that this one must run before, or after, by its constraints or by theirs. */
  readonly #groupsBeyond = (registration: Registration, side: Side): Group[] => [
    ...targetsOf(registration, side).map((name) => this.#named.get(name)),
    ...namesOf(registration).map((name) => this.#listing[opposite(side)].get(name)),
  ];

  #updateIndexes(registration: Registration, change: 'add' | 'delete'): void {
    for (const name of namesOf(registration)) this.#named[change](name, registration);
    for (const side of SIDES) {
      for (const name of targetsOf(registration, side))
        this.#listing[side][change](name, registration);
    }
  }
}

/** Whether a group may hold a constrained callback. A large one is not looked through. */
function isWorthSearching(group: Group): boolean {
  return group.size > 1 || [...group].some(isConstrained);
}

/** Whether WordPress's order has `first` anywhere but before `second`. */
function isInWrongOrder(first?: Registration, second?: Registration): boolean {
  return !!first && !!second && compareRegistrations(first, second) >= 0;
}
