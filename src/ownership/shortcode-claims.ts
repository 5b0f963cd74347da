import { methodOf, type Callback } from '../core/callback.ts';
import type { Transaction } from '../core/transaction.ts';
import { propertyOf } from '../validation/values.ts';
import type { Claim, Claimant } from './claim.ts';

/** A manager may come from another copy of the package, so a change here needs a new key. */
export const SHORTCODE_CLAIMS = Symbol.for('hookwright.shortcodeClaims.1');

/**
 * A `Shortcodes` keeps the claims on its tags itself, so a program without one bundles none of
 * that.
 */
export interface ShortcodeClaims {
  /** Gives no claim if the tag already has this callback from this claimant. */
  claim(
    transaction: Transaction,
    claimant: Claimant,
    tag: string,
    callback: Callback,
  ): Claim | undefined;
}

/** What a manager needs of a `Shortcodes`. */
export interface ShortcodeTable {
  addShortcode(tag: string, callback: never): void;
  removeShortcode(tag: string, callback?: Callback): boolean;
}

export function shortcodeClaimsOf(shortcodes: ShortcodeTable): ShortcodeClaims {
  return (
    (propertyOf(shortcodes, SHORTCODE_CLAIMS) as ShortcodeClaims | undefined) ??
    claimsOnStub(shortcodes)
  );
}

/** A stub, or a `Shortcodes` of an older copy, does not tell what a claim displaces. */
function claimsOnStub(shortcodes: ShortcodeTable): ShortcodeClaims {
  return {
    claim(transaction, claimant, tag, callback) {
      let isLive = false;
      const set = (isAdded: boolean): void => {
        if (isAdded) shortcodes.addShortcode(tag, callback as never);
        else shortcodes.removeShortcode(tag, callback);
        isLive = isAdded;
        transaction.onRollback(() => set(!isAdded));
      };
      set(true);
      claimant.claimBegan();
      return {
        method: methodOf(callback),
        release() {
          if (!isLive) return false;
          set(false);
          claimant.claimEnded();
          return true;
        },
      };
    },
  };
}
