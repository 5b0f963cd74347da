import { groupBy } from '../collections/group-by.ts';
import { compareRegistrations, type Registration } from '../core/registration.ts';
import { buildUniqueId } from '../core/unique-id.ts';
import { ANONYMOUS } from '../validation/messages.ts';

/**
 * Ways to tell that a new callback is an old one's successor, the surest first. Order alone is
 * misleading once a priority has changed, or a `once` callback of the old version has run.
 */
const LIKENESSES: ((registration: Registration) => unknown)[] = [
  ({ callback, priority }) => `${priority} ${buildUniqueId(callback)}`,
  ({ callback }) => buildUniqueId(callback),
  ({ options }) => options.id,
  (each) => shortNameOf(each) && `${each.priority} ${shortNameOf(each)}`,
  shortNameOf,
  ({ options }) => !!options.once,
  () => true,
];

/** Pairs one hook's old and new callbacks. Those that are equally alike are paired in order. */
export function pairUp(
  olds: Iterable<Registration>,
  news: Iterable<Registration>,
): [old: Registration, next: Registration][] {
  const unpairedOlds = new Set([...olds].sort(compareRegistrations));
  const unpairedNews = new Set([...news].sort(compareRegistrations));
  const pairs: [Registration, Registration][] = [];

  for (const likenessOf of LIKENESSES) {
    const candidates = groupBy([...unpairedNews].reverse(), likenessOf);
    candidates.delete(undefined);
    for (const old of unpairedOlds) {
      const next = candidates.get(likenessOf(old))?.pop();
      if (!next) continue;
      pairs.push([old, next]);
      unpairedOlds.delete(old);
      unpairedNews.delete(next);
    }
  }
  return pairs;
}

/** A method's name without its class's, which a new version may have changed. */
function shortNameOf({ method, name }: Registration): string | undefined {
  return method ?? (name === ANONYMOUS ? undefined : name);
}
