import { NO_CLAIMS, type Owner } from '../core/registration.ts';
import { keyOf } from '../core/unique-id.ts';
import type { Claim, Ledger } from './claim.ts';
import { addTo, areAlike, isOn, removeFrom, type Hooked, type HookEngine } from './hook-engine.ts';

interface Entry {
  /** In the order made. The callback has the options of the last. */
  readonly claims: Claim[];
  /** Whether other code had added it first. Then it stays when its last owner goes. */
  wasThere: boolean;
}

/** The ledger of a custom engine or a stub, which tell nothing but what `has` and `remove` return. */
export class CustomLedger implements Ledger {
  readonly #api: HookEngine;
  readonly #entries = new Map<string, Entry>();
  #isOutgoing: ((owner: Owner) => boolean) | undefined;

  constructor(api: HookEngine) {
    this.#api = api;
  }

  claim(claim: Claim): void {
    const wasThere = isOn(this.#api, claim);
    try {
      addTo(this.#api, claim);
    } catch (error) {
      // The engine may have thrown after the add.
      if (!wasThere && isOn(this.#api, claim)) removeFrom(this.#api, claim);
      throw error;
    }
    const entry = this.#entries.get(keyFor(claim)) ?? { claims: [], wasThere };
    entry.wasThere &&= wasThere;
    entry.claims.push(claim);
    this.#entries.set(keyFor(claim), entry);
  }

  release(claim: Claim, isByName = false): boolean {
    const entry = this.#entries.get(keyFor(claim));
    if (!entry?.claims.includes(claim)) return false;
    const { claims } = entry;
    const hadItsOptions = claims.at(-1) === claim;
    claims.splice(claims.indexOf(claim), 1);
    entry.wasThere &&= !isByName;
    const heir = claims.at(-1);
    if (heir) {
      const isChange = hadItsOptions && !areAlike(heir.options, claim.options);
      if (isChange && isOn(this.#api, heir)) addTo(this.#api, heir);
      return true;
    }
    this.#entries.delete(keyFor(claim));
    // Only now does it show that other code, or `once`, has removed it.
    if (!entry.wasThere && removeFrom(this.#api, claim) === false) {
      claim.owner.onUnhooked?.();
    }
    return true;
  }

  claimsOn(hooked: Hooked): readonly Claim[] {
    const claims = this.#entries.get(keyFor(hooked))?.claims;
    return claims && isOn(this.#api, hooked) ? claims : NO_CLAIMS;
  }

  /** Such an engine knows only the stand-in. */
  noteBuilt(): void {}

  batch<Result>(work: () => Result): Result {
    return work();
  }

  /** Such an engine may refuse an id that is taken, so here the old callbacks go first. */
  upgrade<Result>(isOutgoing: (owner: Owner) => boolean, work: () => Result): Result {
    const outgoing = [...this.#entries.values()]
      .flatMap(({ claims }) => claims)
      .filter(({ owner }) => isOutgoing(owner));
    const attached = outgoing.filter((claim) => isOn(this.#api, claim));
    for (const claim of outgoing) this.release(claim);
    this.#isOutgoing = isOutgoing;
    try {
      return work();
    } catch (error) {
      for (const claim of attached) this.claim(claim);
      throw error;
    } finally {
      this.#isOutgoing = undefined;
    }
  }

  isOutgoing(owner: Owner): boolean {
    return !!this.#isOutgoing?.(owner);
  }
}

function keyFor({ kind, hook, callback, options }: Hooked): string {
  return kind + keyOf(hook, callback, options.priority);
}
