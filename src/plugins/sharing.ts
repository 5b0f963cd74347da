import type { Claim, SharingRules } from '../ownership/ledger.ts';
import { show, usageError } from '../validation/messages.ts';
import { hasMethod } from '../validation/values.ts';

/** How plugins share callbacks and subscribers. No result depends on the order of activation. */
export const SHARING: SharingRules = {
  /** Plugins' claims are in the order registered. */
  indexFor(claims, { plugin }) {
    const isLater = ({ owner }: Claim): boolean => (owner.plugin?.rank ?? 0) > plugin!.rank;
    const latest = plugin && claims.findLast(({ owner }) => owner.plugin);
    return latest && isLater(latest) ? claims.findIndex(isLater) : claims.length;
  },

  /** The host's latest or else the earliest plugin, in the place that this alone would give it. */
  ownerOf({ owner: present }, claims) {
    // One that goes by a plugin has no claim of the host's, but for a new one. That saves a search.
    const candidates = present?.plugin ? claims.slice(-1) : claims;
    const { owner, madeAt } = candidates.findLast(({ owner }) => !owner.plugin) ?? claims[0]!;
    const isMoved = owner.plugin && owner.plugin !== present?.plugin;
    return isMoved ? { owner, rank: owner.rank!, addedAt: madeAt! } : { owner };
  },

  /** A subscriber holds only one manager, and a plugin's manager ends with that version. */
  assertMayShare(subscriber, holders, { plugin }) {
    const holder = holders.find((other) => other.plugin !== plugin);
    if (!holder || !hasMethod(subscriber, 'setEventManager')) return;
    const name = holder.plugin?.name;
    const problem =
      name === plugin?.name
        ? 'the old version. List its class instead'
        : `${name ? `plugin ${show(name)}` : 'the host'}. Give each an instance of its own`;
    const where = { subject: subscriber, plugin: plugin?.name };
    throw usageError(`it has setEventManager(), and holds the manager of ${problem}`, where);
  },
};
