import { MultiMap } from '../../collections/multi-map.ts';
import { recurse, type Recursion } from '../../collections/recurse.ts';
import { compareRegistrations, type Registration } from '../registration.ts';
import { toCall, type Call } from '../schedule.ts';
import { isConstrained, type NameIndex } from './name-index.ts';

/**
 * Takes callbacks in WordPress's order, and gives their calls in run order. One with `after` waits
 * for its target, and one with `before` is fetched by its target.
 *
 * An add that would leave no order is refused. That can still come about, as when a plugin gives a
 * callback back, and then the constraint that cannot hold is ignored.
 */
export function resolveOrder(sorted: readonly Registration[], names: NameIndex): Call[] {
  const calls: Call[] = [];
  /** Those that are placed, and those that are fetching their predecessors. */
  const entered = new Set<Registration>();
  const placed = new Set<Registration>();
  const waitingFor = new MultiMap<Registration, Registration>();

  function unplaced(registrations: Registration[]): Registration[] {
    return registrations.filter((each) => !placed.has(each)).sort(compareRegistrations);
  }

  /** A callback that this one, or one that it would fetch, has to wait for. */
  function findBlocker(registration: Registration): Registration | undefined {
    const group = new Set([registration]);
    for (const member of group) {
      const fetched = unplaced(names.matches(member, 'self', 'before'));
      const blocker =
        unplaced(names.matches(member, 'after', 'self')).at(-1) ??
        fetched.find((each) => entered.has(each));
      if (blocker) return blocker;
      for (const each of fetched) group.add(each);
    }
    return undefined;
  }

  function* placeOrWait(registration: Registration, priority: number): Recursion {
    const blocker = isConstrained(registration) && findBlocker(registration);
    if (blocker) waitingFor.add(blocker, registration);
    else yield place(registration, priority);
  }

  /** Places it after all that it must follow, and before all that have waited for it. */
  function* place(registration: Registration, priority: number): Recursion {
    if (entered.has(registration)) return;
    entered.add(registration);
    for (const earlier of unplaced(names.neighboursOf(registration, 'after'))) {
      if (isConstrained(earlier)) yield place(earlier, priority);
    }
    placed.add(registration);
    calls.push(toCall(registration, priority));
    for (const waiting of waitingFor.get(registration)) yield placeOrWait(waiting, priority);
  }

  for (const each of sorted) recurse(placeOrWait(each, each.priority));
  // Whatever still waits is waiting in a circle.
  for (const each of sorted) recurse(place(each, sorted.at(-1)!.priority));
  return calls;
}
