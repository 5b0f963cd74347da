import type { Callback } from '../core/callback.ts';
import { registrationKeyOf } from '../core/unique-id.ts';
import type { Claimant } from '../ownership/claim.ts';
import type { HookClaims } from '../ownership/hook-claims.ts';

/**
 * The callbacks that a plugin has removed without having added them. WordPress code often unhooks
 * one for a while. Hooking it again gives it back to its owner, so it must not become the plugin's.
 */
export class UnhookedCallbacks {
  readonly #claims: HookClaims;
  /** A callback that was added by hand has no owner. */
  readonly #owners = new Map<string, Claimant | undefined>();

  constructor(claims: HookClaims) {
    this.#claims = claims;
  }

  remember(hook: string, callback: Callback, priority: number): void {
    this.#owners.set(
      registrationKeyOf(hook, callback, priority),
      this.#claims.ownerOf(hook, callback, priority),
    );
  }

  /** Forgets the callback. Returns whether it was unhooked here, and its owner still wants it. */
  giveBack(hook: string, callback: Callback, priority: number): boolean {
    const key = registrationKeyOf(hook, callback, priority);
    const owner = this.#owners.get(key);
    return this.#owners.delete(key) && owner === this.#claims.ownerOf(hook, callback, priority);
  }
}
