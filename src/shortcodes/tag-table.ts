import { isSameCallback, methodOf, type Callback } from '../core/callback.ts';
import type { PluginIdentity } from '../core/registration.ts';

/** Where a `Shortcodes` keeps its table. A manager from another copy of the package finds it too. */
export const TAG_TABLE: unique symbol = /* @__PURE__ */ Symbol.for('hookwright.tagTable');

/** A callback that a subscriber has set on a tag. */
export interface TagClaim {
  readonly callback: Callback;
  readonly plugin: PluginIdentity | undefined;
  /** For a class that is built lazily, whose instance may set its own method on the tag again. */
  readonly standIn: { readonly real: object | undefined } | undefined;
}

/** What subscribers have set on one tag since other code last changed it. The last claim wins. */
export interface TagStack {
  /** What the tag had before them. */
  displaced: Callback | undefined;
  readonly claims: TagClaim[];
}

export interface TagTable {
  readonly callbacks: Map<string, Callback>;
  readonly stacks: Map<string, TagStack>;
}

export function isCallbackOfClaim(callback: Callback | undefined, claim: TagClaim): boolean {
  if (!callback) return false;
  const real = claim.standIn?.real;
  if (real && isSameCallback(callback, [real, methodOf(claim.callback)!])) return true;
  return isSameCallback(callback, claim.callback);
}

/** The claim whose callback the tag has now, unless other code has set or removed the tag. */
export function currentTagClaim(table: TagTable, tag: string): TagClaim | undefined {
  const last = table.stacks.get(tag)?.claims.at(-1);
  return last && isCallbackOfClaim(table.callbacks.get(tag), last) ? last : undefined;
}
