import { isSameCallback, methodOf, type Callback } from '../core/callback.ts';
import type { PluginAPI } from '../core/plugin-api.ts';
import type { PluginIdentity } from '../core/registration.ts';
import type { displace } from './claim-tag.ts';
import type { NestingLimit } from './nesting-limit.ts';
import type { ShortcodesOptions } from './shortcodes.ts';

/** No subclass collides with this key, and a manager from another copy of the package knows it. */
export const SHORTCODES_STATE: unique symbol = /* @__PURE__ */ Symbol.for('hookwright.shortcodes');

/** All that a `Shortcodes` holds. */
export interface ShortcodesState extends ShortcodesOptions {
  readonly api: PluginAPI | undefined;
  /** Whether `onError` is executing. */
  isRecovering?: boolean;
  readonly displace: typeof displace;
  readonly nesting: NestingLimit;
  readonly callbacks: Map<string, Callback>;
  /** For a tag, the claims made since other code last changed it, and what it had before them. */
  readonly stacks: Map<string, { claims: TagClaim[]; displaced?: Callback | undefined }>;
}

/** A callback that a subscriber has set on a tag. */
export interface TagClaim {
  readonly callback: Callback;
  readonly plugin: PluginIdentity | undefined;
  /** For a class that is built lazily, whose instance may set its own method on the tag again. */
  readonly standIn: { readonly real: object | undefined } | undefined;
}

export function isCallbackOfClaim(callback: Callback | undefined, claim: TagClaim): boolean {
  if (!callback) return false;
  const real = claim.standIn?.real;
  if (real && isSameCallback(callback, [real, methodOf(claim.callback)!])) return true;
  return isSameCallback(callback, claim.callback);
}

/** The claim whose callback the tag has now, unless other code has set or removed the tag. */
export function currentTagClaim(state: ShortcodesState, tag: string): TagClaim | undefined {
  const last = state.stacks.get(tag)?.claims.at(-1);
  return last && isCallbackOfClaim(state.callbacks.get(tag), last) ? last : undefined;
}
