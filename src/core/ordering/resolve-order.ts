import type { Registration } from '../registration.ts';
import { toCall, type Call, type Schedule } from '../schedule.ts';
import { isConstrained, namesOf, targetsOf, type Side } from './constraints.ts';

interface Entry {
  readonly registration: Registration;
  /** Its index in WordPress's order. */
  readonly index: number;
  /** Those to try again once this one is placed. */
  readonly waiting: Entry[];
  /** Whether its turn has come, or a callback whose turn has come must follow it. */
  isDue: boolean;
  /** Whether it is fixed, or a fixed callback waits for it. Then it cannot wait for later ones. */
  isUrgent: boolean;
  isPlaced: boolean;
}

/**
 * Puts a hook's callbacks, given in WordPress's order, into run order.
 *
 * Each is placed when its turn comes. One with `after` waits until its targets are placed, and one
 * with `before` is fetched by its target. Both then run with the priority whose turn it is. The
 * constraints of the `ignored` callbacks do not count.
 */
export function resolveOrder(
  registrations: readonly Registration[],
  ignored?: ReadonlySet<Registration>,
): Schedule {
  const targetsOn = (side: Side, registration: Registration): readonly string[] =>
    ignored?.has(registration) ? [] : targetsOf(registration, side);
  const entries = registrations.map(toEntry);
  const named = groupByName(entries, namesOf);
  const listingAsBefore = groupByName(entries, (registration) => targetsOn('before', registration));
  const schedule: Call[] = [];

  for (const turn of entries) {
    if (turn.isDue) continue;
    turn.isDue = true;
    turn.isUrgent = !isConstrained(turn.registration);

    const stack = [turn];
    for (let entry; (entry = stack.pop());) {
      if (entry.isPlaced) continue;
      const { registration, isUrgent } = entry;
      // Waiting for the last target spares a try after each of the others.
      const target = findUnplaced(named, targetsOn('after', registration), entry, !isUrgent);
      const blocker = target ?? findUnplaced(listingAsBefore, namesOf(registration), entry, false);

      if (!blocker) {
        entry.isPlaced = true;
        schedule.push(toCall(registration, turn.registration.priority));
        for (const waiting of entry.waiting.reverse()) {
          // The one whose turn it is goes last, so that no other has to move past it.
          if (waiting === turn) stack.unshift(waiting);
          else stack.push(waiting);
        }
        continue;
      }
      blocker.waiting.push(entry);
      const mustFetch = isUrgent ? !blocker.isUrgent : !target && !blocker.isDue;
      if (mustFetch) stack.push(Object.assign(blocker, { isDue: true, isUrgent }));
    }
  }

  if (schedule.length === entries.length) return schedule;
  // An add that would make a cycle is refused. But a shared callback can pass to another plugin,
  // and so come to match other constraints. Only those that are stuck then lose theirs.
  const stuck = entries.filter((entry) => !entry.isPlaced).map((entry) => entry.registration);
  return resolveOrder(registrations, new Set(stuck));
}

function toEntry(registration: Registration, index: number): Entry {
  return { registration, index, waiting: [], isDue: false, isUrgent: false, isPlaced: false };
}

/** The entries that share a name, in WordPress's order. Those before `start` are placed. */
interface Group {
  readonly entries: Entry[];
  start: number;
}

function groupByName(
  entries: readonly Entry[],
  namesOfEach: (registration: Registration) => readonly string[],
): Map<string, Group> {
  const groups = new Map<string, Group>();
  for (const entry of entries) {
    for (const name of namesOfEach(entry.registration)) {
      if (!groups.has(name)) groups.set(name, { entries: [], start: 0 });
      groups.get(name)!.entries.push(entry);
    }
  }
  return groups;
}

/** The first or the last entry under any of these names that is not placed, other than `self`. */
function findUnplaced(
  groups: Map<string, Group>,
  names: readonly string[],
  self: Entry,
  wantsLast: boolean,
): Entry | undefined {
  let found: Entry | undefined;
  for (const name of names) {
    const group = groups.get(name);
    if (!group) continue;
    const { entries } = group;
    // Trimming both ends for good keeps the whole sort linear.
    while (entries.at(-1)?.isPlaced) entries.pop();
    while (entries[group.start]?.isPlaced) group.start++;

    const step = wantsLast ? -1 : 1;
    let at = wantsLast ? entries.length - 1 : group.start;
    while (entries[at] === self || entries[at]?.isPlaced) at += step;
    const entry = entries[at];
    if (entry && (!found || entry.index > found.index === wantsLast)) found = entry;
  }
  return found;
}
