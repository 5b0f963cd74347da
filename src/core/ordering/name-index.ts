// A callback with `before` or `after` is constrained, and may be moved. The others are fixed: they
// keep WordPress's order among themselves.
import { MultiMap } from '../../collections/multi-map.ts';
import type { Registration } from '../registration.ts';

export type Side = 'before' | 'after';

/** The names that a callback has itself, and those that its `before` and `after` list. */
type Role = 'self' | Side;

export function isConstrained({ options: { before, after } }: Registration): boolean {
  return !!(before?.length || after?.length);
}

/** The name in one callback's `before` or `after` that matches the other, if there is one. */
export function findMatch(
  owner: Registration,
  side: Side,
  other: Registration,
): string | undefined {
  return namesOf(other, 'self').find((name) => namesOf(owner, side).includes(name));
}

function namesOf({ options, plugin }: Registration, role: Role): string[] {
  const { id } = options;
  const names = role === 'self' ? [id, id && `@${id}`, plugin] : options[role];
  return (typeof names === 'object' ? names : [names]).filter((name) => name !== undefined);
}

/** Finds one hook's callbacks by the names that they have, or refer to. */
export class NameIndex {
  readonly #byRole: Record<Role, MultiMap<string, Registration>> = {
    self: new MultiMap(),
    before: new MultiMap(),
    after: new MultiMap(),
  };

  edit(verb: 'add' | 'delete', registration: Registration): void {
    for (const role of ['self', 'before', 'after'] as const) {
      for (const name of namesOf(registration, role)) this.#byRole[role][verb](name, registration);
    }
  }

  /** An id has several callbacks only while all but one are hidden or being upgraded. */
  withId(id: string): Registration[] {
    return [...this.#byRole.self.get(`@${id}`)].filter(({ options }) => options.id === id);
  }

  /** The attached callbacks that have, in their role, a name that this one has in its own. */
  matches(registration: Registration, ownRole: Role, theirRole: Role): Registration[] {
    const found: Registration[] = [];
    for (const name of namesOf(registration, ownRole)) {
      for (const other of this.#byRole[theirRole].get(name)) found.push(other);
    }
    return found.filter((other) => other !== registration && other.isAttached);
  }

  /** Those that it must run before, or after, whichever of the two has asked for that. */
  neighboursOf(registration: Registration, side: Side): Registration[] {
    const opposite = side === 'before' ? 'after' : 'before';
    return this.matches(registration, side, 'self').concat(
      this.matches(registration, 'self', opposite),
    );
  }
}
