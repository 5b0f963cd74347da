import type { Callback } from '../core/callback.ts';
import type { Shortcodes } from './shortcodes.ts';
import { currentTagClaim, isCallbackOfClaim, SHORTCODES_STATE, type TagClaim } from './state.ts';

type Release = (evenIfThereBefore?: boolean) => void;

/**
 * Sets a subscriber's callback on a tag, through the public methods, where spies see it. Returns a
 * function, to be called once, that restores the displaced callback. If that is this same callback,
 * set by hand before, it stays unless the function is given `true`.
 */
export function claimTag(
  shortcodes: Shortcodes,
  tag: string,
  callback: Callback,
  plugin: TagClaim['plugin'],
  standIn?: TagClaim['standIn'],
): Release {
  const state = shortcodes[SHORTCODES_STATE];
  // A stub of `Shortcodes` has no state, and so nothing to displace.
  if (!state) {
    shortcodes.addShortcode(tag, callback as never);
    return () => void shortcodes.removeShortcode(tag, callback);
  }

  return state.displace(shortcodes, tag, { callback, plugin, standIn });
}

/** Reached through the state, which keeps it out of the bundle of a program without shortcodes. */
export function displace(shortcodes: Shortcodes, tag: string, claim: TagClaim): Release {
  const state = shortcodes[SHORTCODES_STATE];
  const { callback, plugin } = claim;
  const { callbacks, stacks } = state;
  const { claims, displaced } = currentTagClaim(state, tag)
    ? stacks.get(tag)!
    : { claims: [], displaced: callbacks.get(tag) };
  // Of two plugins, the one registered later wins, in whichever order they are switched on.
  const later = claims.findIndex((other) => (other.plugin?.rank ?? 0) > (plugin?.rank ?? Infinity));
  if (later === -1) shortcodes.addShortcode(tag, callback as never);
  claims.splice(later === -1 ? claims.length : later, 0, claim);
  stacks.set(tag, { claims, displaced });

  return (evenIfThereBefore) => {
    const stack = stacks.get(tag) ?? { claims: [] };
    const index = stack.claims.indexOf(claim);
    if (index !== -1) stack.claims.splice(index, 1);
    if (stack.claims.length === 0) stacks.delete(tag);
    // A stack that lacks the claim is newer, and may have displaced its callback, set again by hand.
    if ((evenIfThereBefore || index === -1) && isCallbackOfClaim(stack.displaced, claim)) {
      stack.displaced = undefined;
    }
    if (!isCallbackOfClaim(callbacks.get(tag), claim)) return;
    const next = stack.claims.at(-1)?.callback ?? stack.displaced;
    if (next) shortcodes.addShortcode(tag, next as never);
    else shortcodes.removeShortcode(tag, callbacks.get(tag));
  };
}
