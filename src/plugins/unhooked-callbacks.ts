import type { Callback, CallbackOrId } from '../core/callback.ts';
import type { Registration } from '../core/registration.ts';
import { registrationKeyOf } from '../core/unique-id.ts';
import type { Claimant } from '../ownership/claim.ts';
import type { HookClaims } from '../ownership/hook-claims.ts';
import { isString } from '../validation/values.ts';

interface Unhooked {
  readonly hook: string;
  readonly priority: number;
  readonly id: string | undefined;
  /** A callback that was added by hand has none. */
  readonly owner: Claimant | undefined;
}

/**
 * The callbacks that a plugin has removed without having added them. WordPress code often unhooks
 * one for a while. Hooking it again gives it back to its owner, so it must not become the plugin's.
 *
 * In an upgrade, the new version's `setup` finds that the old one has removed them already. It
 * inherits those that it asks to remove, so that the old one's cleanup does not bring them back.
 */
export class UnhookedCallbacks {
  readonly #claims: HookClaims;
  readonly #byKey = new Map<string, Unhooked>();
  /** Until the swap: the old version's, and the keys of those that this version is to inherit. */
  #old: UnhookedCallbacks | undefined;
  readonly #toInherit = new Set<string>();

  constructor(claims: HookClaims, old: UnhookedCallbacks | undefined) {
    this.#claims = claims;
    this.#old = old;
  }

  /** `given` is what the plugin called it, which differs for the method of a lazily built class. */
  remember({ hook, callback: found, priority, options }: Registration, given?: CallbackOrId): void {
    const callback = given === undefined || isString(given) ? found : given;
    const key = registrationKeyOf(hook, callback, priority);
    const owner = this.#claims.ownerOf(hook, callback, priority);
    this.#byKey.set(key, { hook, priority, id: options.id, owner });
  }

  /** Forgets the callback. Returns whether it was unhooked here, and its owner still wants it. */
  giveBack(hook: string, callback: Callback, priority: number): boolean {
    const key = registrationKeyOf(hook, callback, priority);
    const unhooked = this.#byKey.get(key);
    this.#byKey.delete(key);
    this.#toInherit.delete(key);
    return !!unhooked && unhooked.owner === this.#claims.ownerOf(hook, callback, priority);
  }

  /** Returns whether the old version has removed this callback. */
  askToInherit(hook: string, callback: CallbackOrId, priority: number): boolean {
    if (isString(callback)) {
      return this.#askFor((each) => each.hook === hook && each.id === callback.slice(1));
    }
    const key = registrationKeyOf(hook, callback, priority);
    const isHeld = !!this.#old && this.#old.#byKey.has(key);
    if (isHeld) this.#toInherit.add(key);
    return isHeld;
  }

  askToInheritAll(hook: string, priority: number | undefined): void {
    this.#askFor((each) => each.hook === hook && each.priority === (priority ?? each.priority));
  }

  /** Called once the swap has succeeded. */
  inherit(): void {
    for (const key of this.#toInherit) {
      const unhooked = this.#old!.#byKey.get(key);
      if (unhooked) this.#byKey.set(key, unhooked);
      this.#old!.#byKey.delete(key);
    }
    this.#toInherit.clear();
    this.#old = undefined;
  }

  #askFor(isWanted: (unhooked: Unhooked) => boolean): boolean {
    const wanted = this.#old ? [...this.#old.#byKey].filter(([, each]) => isWanted(each)) : [];
    for (const [key] of wanted) this.#toInherit.add(key);
    return wanted.length > 0;
  }
}
