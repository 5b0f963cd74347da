import type { Callback } from '../core/callback.ts';
import type { PluginIdentity } from '../core/registration.ts';
import type { Shortcodes } from './shortcodes.ts';
import {
  currentTagClaim,
  isCallbackOfClaim,
  TAG_TABLE,
  type TagClaim,
  type TagTable,
} from './tag-table.ts';

/**
 * Sets a subscriber's callback on a tag, through the public methods, where spies see it. Returns a
 * function, to be called once, that restores the displaced callback. If that is this same callback,
 * set by hand before, it stays unless the function is given `true`.
 */
export function claimTag(
  shortcodes: Shortcodes,
  tag: string,
  callback: Callback,
  plugin: PluginIdentity | undefined,
  standIn?: TagClaim['standIn'],
): (evenIfThereBefore?: boolean) => void {
  const table: TagTable | undefined = shortcodes[TAG_TABLE];
  // A stub of `Shortcodes` has no table, and so nothing to displace.
  if (!table) {
    shortcodes.addShortcode(tag, callback as never);
    return () => void shortcodes.removeShortcode(tag, callback);
  }

  const claim: TagClaim = { callback, plugin, standIn };
  const stack = currentTagClaim(table, tag)
    ? table.stacks.get(tag)!
    : { displaced: table.callbacks.get(tag), claims: [] };
  // Of two plugins, the one registered later wins, in whichever order they are switched on.
  const later = stack.claims.findIndex(
    (other) => plugin && other.plugin && other.plugin.rank > plugin.rank,
  );
  if (later === -1) shortcodes.addShortcode(tag, callback as never);
  stack.claims.splice(later === -1 ? stack.claims.length : later, 0, claim);
  table.stacks.set(tag, stack);
  return (evenIfThereBefore = false) => releaseTag(shortcodes, tag, claim, evenIfThereBefore);
}

function releaseTag(
  shortcodes: Shortcodes,
  tag: string,
  claim: TagClaim,
  evenIfThereBefore: boolean,
): void {
  const { callbacks, stacks } = shortcodes[TAG_TABLE];
  const stack = stacks.get(tag) ?? { displaced: undefined, claims: [] };
  const index = stack.claims.indexOf(claim);
  if (index !== -1) stack.claims.splice(index, 1);
  if (stack.claims.length === 0) stacks.delete(tag);
  // A stack that lacks the claim is newer than it, and may have displaced its callback, set again.
  if ((evenIfThereBefore || index === -1) && isCallbackOfClaim(stack.displaced, claim)) {
    stack.displaced = undefined;
  }

  const current = callbacks.get(tag);
  if (!isCallbackOfClaim(current, claim)) return;
  const next = stack.claims.at(-1)?.callback ?? stack.displaced;
  if (next) shortcodes.addShortcode(tag, next as never);
  else shortcodes.removeShortcode(tag, current);
}
