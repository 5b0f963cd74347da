// A callback with `before` or `after` is constrained, and may be moved. The others are fixed: they
// keep WordPress's order among themselves.
import { MultiMap } from '../../collections/multi-map.ts';
import type { Registration } from '../registration.ts';

export type Side = 'before' | 'after';

type Index = MultiMap<string, Registration>;

export function isConstrained({ options: { before, after } }: Registration): boolean {
  return !!(before?.length || after?.length);
}

/** The name in one callback's `before` or `after` that matches the other, if there is one. */
export function findMatch(
  owner: Registration,
  side: Side,
  other: Registration,
): string | undefined {
  return namesOf(other).find((name) => targetsOf(owner, side).includes(name));
}

/** The names by which others can refer to this callback. */
function namesOf({ options: { id }, plugin }: Registration): string[] {
  return [id, id && `@${id}`, plugin].filter((name) => name !== undefined);
}

function targetsOf({ options }: Registration, side: Side): string[] {
  return [options[side] ?? []].flat();
}

/** Says which of one hook's callbacks name which. Hidden ones are left out of the answers. */
export class ConstraintGraph {
  readonly #byName: Index = new MultiMap();
  readonly #byTarget: Record<Side, Index> = { before: new MultiMap(), after: new MultiMap() };

  constructor(registrations: readonly Registration[]) {
    for (const registration of registrations) this.add(registration);
  }

  add(registration: Registration): void {
    this.#edit('add', registration);
  }

  delete(registration: Registration): void {
    this.#edit('delete', registration);
  }

  /** Those that this callback's `before` or `after` matches. */
  namedBy(registration: Registration, side: Side): Registration[] {
    return lookUp(this.#byName, targetsOf(registration, side), registration);
  }

  /** Those whose `before` or `after` matches this callback. */
  naming(registration: Registration, side: Side): Registration[] {
    return lookUp(this.#byTarget[side], namesOf(registration), registration);
  }

  /** Those that it must run before, or after, whichever of the two has asked for that. */
  neighboursOf(registration: Registration, side: Side): Registration[] {
    const opposite = side === 'before' ? 'after' : 'before';
    return [...this.namedBy(registration, side), ...this.naming(registration, opposite)];
  }

  #edit(verb: 'add' | 'delete', registration: Registration): void {
    for (const name of namesOf(registration)) this.#byName[verb](name, registration);
    for (const side of ['before', 'after'] as const) {
      for (const name of targetsOf(registration, side)) {
        this.#byTarget[side][verb](name, registration);
      }
    }
  }
}

function lookUp(index: Index, names: string[], self: Registration): Registration[] {
  const matches = names.flatMap((name) => [...index.get(name)]);
  return matches.filter((other) => other !== self && other.isAttached);
}
