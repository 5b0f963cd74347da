import { describePlace, show, usageError } from '../../validation/messages.ts';
import { compareRegistrations, type Registration } from '../registration.ts';
import { findMatch, isConstrained, type NameIndex, type Side } from './name-index.ts';

/** The callbacks that a search has reached, each with the one that led to it. */
type Reached = Map<Registration, Registration | undefined>;

const MAX_REASONS = 12;

/**
 * Throws if no order would be possible with this callback, which is not in the index yet. Any new
 * conflict passes through it, so only its surroundings are searched.
 */
export function assertOrderIsPossible(
  added: Registration,
  names: NameIndex,
  stays: (registration: Registration) => boolean,
): void {
  /** Stops at fixed callbacks, since whatever lies beyond one is in order with it already. */
  function search(side: Side): Reached {
    const reached: Reached = new Map([[added, undefined]]);
    for (const from of reached.keys()) {
      if (from !== added && !isConstrained(from)) continue;
      for (const to of names.neighboursOf(from, side)) {
        if (stays(to) && !reached.has(to)) reached.set(to, from);
      }
    }
    return reached;
  }

  const isAtEnd = (side: Side): boolean => names.neighboursOf(added, side).length === 0;
  if (isConstrained(added) && (isAtEnd('before') || isAtEnd('after'))) return;
  const earlier = search('after');
  const later = search('before');
  const inCycle = [...later.keys()].find((each) => each !== added && earlier.has(each));
  const from = inCycle ?? fixedOf(earlier).at(-1);
  const to = inCycle ?? fixedOf(later)[0];
  if (!inCycle && !(from && to && compareRegistrations(from, to) > 0)) return;
  throw conflictError(added, [
    ...pathFrom(from, earlier),
    ...pathFrom(to, later).reverse().slice(1),
  ]);
}

function fixedOf(reached: Reached): Registration[] {
  return [...reached.keys()].filter((each) => !isConstrained(each)).sort(compareRegistrations);
}

/** From this callback back to the start of the search. */
function pathFrom(end: Registration | undefined, reached: Reached): Registration[] {
  const path: Registration[] = [];
  for (let at = end; at; at = reached.get(at)) path.push(at);
  return path;
}

/** Names each constraint along a chain in which each callback must run before the next. */
function conflictError(added: Registration, chain: Registration[]): TypeError {
  const first = chain[0]!;
  const last = chain.at(-1)!;
  const reasons = chain.slice(1, MAX_REASONS + 1).map((later, index) => {
    const earlier = chain[index]!;
    return describeLink(later, 'after', earlier) ?? describeLink(earlier, 'before', later);
  });
  const omitted = chain.length - 1 - reasons.length;
  if (omitted > 0) reasons.push(`${omitted} more constraints follow`);
  const ending =
    first === last
      ? 'that is a cycle'
      : `but ${labelOf(last)} runs before ${labelOf(first)}, and neither has a constraint to move it`;
  return usageError(
    `no order satisfies before and after: ${reasons.join('; ')}; ${ending}. Remove one of these constraints`,
    added.where,
  );
}

function describeLink(owner: Registration, side: Side, target: Registration): string | undefined {
  const name = findMatch(owner, side, target);
  return name && `${labelOf(owner)} has ${side}: ${show(name)}, which matches ${labelOf(target)}`;
}

/** Names can repeat or be missing, so the id and the priority go with them. */
function labelOf({ name, plugin, options: { id, priority } }: Registration): string {
  return `${describePlace({ name, plugin })} (${id ? `id ${show(id)}, ` : ''}priority ${priority})`;
}
