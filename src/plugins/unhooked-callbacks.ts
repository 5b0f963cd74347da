import type { Callback, CallbackOrId } from '../core/callback.ts';
import type { Registration } from '../core/registration.ts';
import { registrationKeyOf } from '../core/unique-id.ts';
import type { Claimant } from '../ownership/claim.ts';
import type { HookClaims } from '../ownership/hook-claims.ts';
import { isString } from '../validation/values.ts';

interface Unhooked {
  /** A callback that was added by hand has none. */
  readonly owner: Claimant | undefined;
  /** The key of its `'@id'`, if it has one. */
  readonly idKey: string | undefined;
}

/**
 * The callbacks that a plugin has removed without having added them. WordPress code often unhooks
 * one for a while. Hooking it again gives it back to its owner, so it must not become the plugin's.
 */
export class UnhookedCallbacks {
  readonly #claims: HookClaims;
  readonly #byKey = new Map<string, Unhooked>();
  /** The keys of all that `setup` has asked to remove, whether or not it was there. */
  readonly #attempts = new Set<string>();

  constructor(claims: HookClaims) {
    this.#claims = claims;
  }

  /** `given` is what the plugin called it, which differs for the method of a lazily built class. */
  remember({ hook, callback: found, priority, options }: Registration, given: CallbackOrId): void {
    const callback = isString(given) ? found : given;
    this.#byKey.set(keyOf(hook, callback, priority), {
      owner: this.#claims.ownerOf(hook, callback, priority),
      idKey: options.id && keyOf(hook, `@${options.id}`, priority),
    });
  }

  /** Forgets the callback. Returns whether it was unhooked here, and its owner still wants it. */
  giveBack(hook: string, callback: Callback, priority: number): boolean {
    const key = keyOf(hook, callback, priority);
    const unhooked = this.#byKey.get(key);
    this.#byKey.delete(key);
    this.#attempts.delete(key);
    return !!unhooked && unhooked.owner === this.#claims.ownerOf(hook, callback, priority);
  }

  noteAttempt(hook: string, callback: CallbackOrId, priority: number): void {
    this.#attempts.add(keyOf(hook, callback, priority));
  }

  /** Takes from an older version those that this one would have removed, had they been there. */
  takeOverFrom(old: UnhookedCallbacks): void {
    for (const [key, unhooked] of old.#byKey) {
      if (!this.#attempts.has(key) && !this.#attempts.has(unhooked.idKey ?? key)) continue;
      old.#byKey.delete(key);
      this.#byKey.set(key, unhooked);
    }
  }
}

/** An id names one callback on a hook, whatever its priority. */
function keyOf(hook: string, callback: CallbackOrId, priority: number): string {
  return isString(callback) ? `${callback} ${hook}` : registrationKeyOf(hook, callback, priority);
}
