import { groupBy } from '../collections/group-by.ts';
import { isSameCallback } from '../core/callback.ts';
import { hostInternalsOf } from '../core/internals.ts';
import { compareRegistrations, type Position, type Registration } from '../core/registration.ts';
import { ledgerOf } from './ledger.ts';
import { pairUp } from './pair-up.ts';

/**
 * Does `work`, which removes some callbacks and adds others, in one step. On a `PluginAPI`, each
 * new callback then takes over from an old one: its place, and its turn in the runs in flight.
 *
 * `newcomer` is an `AutoSubscriber`, whose methods count as new though its constructor added them.
 */
export function swap<Result>(engine: object, work: () => Result, newcomer?: object): Result {
  const { transaction } = ledgerOf(engine);
  const store = hostInternalsOf(engine)?.storeOf('action');
  if (!store) return transaction.run(work);

  return transaction.run(() => {
    const firstSerial = store.nextSerial();
    const { result, removed, added } = store.recordChanges(work);
    const attached = added.filter(({ isAttached }) => isAttached);
    const isNew = ({ lineage }: Registration): boolean => lineage > firstSerial;

    const newsByHook = ownedByHook(
      attached.filter((each) => isNew(each) || each.target === newcomer),
    );
    const oldsByHook = ownedByHook(removed.filter((each) => !each.isAttached && !isNew(each)));
    for (const [hook, olds] of oldsByHook) {
      const pairs = pairUp(olds, newsByHook.get(hook) ?? []);
      const positions = inheritedPositions(pairs);
      for (const [old, next] of pairs)
        store.takeOver(old, next, positions.get(next) ?? next.position);
    }
    for (const registration of attached) store.assertOrderIsPossible(registration);
    return result;
  });
}

/** A callback with no owner was added or removed by hand during the swap, and has no partner. */
function ownedByHook(registrations: Registration[]): Map<string, Registration[]> {
  return groupBy(
    registrations.filter(({ owner }) => owner),
    ({ hook }) => hook,
  );
}

/**
 * New callbacks take the places of partners with the same priority. A callback that is on both
 * sides keeps its own. The others fill the rest in the order that the new version gives them.
 */
function inheritedPositions(pairs: [Registration, Registration][]): Map<Registration, Position> {
  const positions = new Map<Registration, Position>();
  const olds: Registration[] = [];
  const news: Registration[] = [];
  for (const [old, next] of pairs) {
    // Two versions of a plugin have one rank, so the new callbacks are in the right place already.
    if (old.priority !== next.priority || old.position.rank === next.position.rank) continue;
    if (isSameCallback(old.callback, next.callback)) {
      positions.set(next, old.position);
    } else {
      olds.push(old);
      news.push(next);
    }
  }
  olds.sort(compareRegistrations);
  news
    .sort(compareRegistrations)
    .forEach((next, index) => positions.set(next, olds[index]!.position));
  return positions;
}
