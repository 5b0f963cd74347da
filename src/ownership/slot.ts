import { SortedList } from '../collections/sorted-list.ts';
import { CallbackIndex, type CallbackKey } from '../core/callback-index.ts';
import type { CheckedOptions } from '../core/callback-options.ts';
import { methodOf, targetOf, type Callback } from '../core/callback.ts';
import { compareClaimants, type Claimant } from './claim.ts';
import type { Hooked } from './hook-engine.ts';

/** What a slot needs to know of a claim. */
interface SlotClaim {
  readonly claimant: Claimant;
}

/**
 * One callback on one hook at one priority, and the claims on it. It outlasts the registration, so
 * a method that is unhooked and hooked again by hand still has its owner.
 */
export class Slot<Claim extends SlotClaim> implements CallbackKey {
  readonly hook: string;
  readonly target: object;
  readonly method: string | undefined;
  readonly priority: number;
  /** The first one's claimant is the callback's owner. */
  readonly claims = new SortedList<Claim>(compareClaims);
  /** Whether other code had added the callback before the first claim. */
  wasThereBefore = false;
  /** The options that it had then. A custom engine does not tell. */
  optionsBefore: CheckedOptions | undefined;

  constructor({ hook, callback, options }: Hooked) {
    this.hook = hook;
    this.target = targetOf(callback);
    this.method = methodOf(callback);
    this.priority = options.priority;
  }

  claimOf(claimant: Claimant): Claim | undefined {
    const claim = this.claims.find((each) => compareClaimants(each.claimant, claimant) >= 0);
    return claim && compareClaimants(claim.claimant, claimant) === 0 ? claim : undefined;
  }
}

/** The slots that have claims. */
export class SlotTable<Claim extends SlotClaim> {
  readonly #byHook = new Map<string, CallbackIndex<Slot<Claim>>>();

  /** With no priority, finds the callback's lowest. */
  find(hook: string, callback: Callback, priority?: number): Slot<Claim> | undefined {
    if (this.#byHook.size === 0) return undefined;
    return this.#byHook.get(hook)?.find(targetOf(callback), methodOf(callback), priority);
  }

  addClaim(slot: Slot<Claim>, claim: Claim): void {
    slot.claims.add(claim);
    if (slot.claims.size > 1) return;
    if (!this.#byHook.has(slot.hook)) this.#byHook.set(slot.hook, new CallbackIndex());
    this.#byHook.get(slot.hook)!.add(slot);
  }

  deleteClaim(slot: Slot<Claim>, claim: Claim): void {
    slot.claims.delete(claim);
    if (slot.claims.size > 0) return;
    const index = this.#byHook.get(slot.hook)!;
    index.delete(slot);
    if (index.size === 0) this.#byHook.delete(slot.hook);
  }
}

function compareClaims(a: SlotClaim, b: SlotClaim): number {
  return compareClaimants(a.claimant, b.claimant);
}
