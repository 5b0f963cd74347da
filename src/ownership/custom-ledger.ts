import type { Owner } from '../core/registration.ts';
import { keyOf } from '../core/unique-id.ts';
import { addTo, isOn, removeFrom, type Hooked, type HookEngine } from './hook-engine.ts';
import { Ledger, type Claim } from './ledger.ts';

/** The ledger of a custom engine or a stub, which tell nothing but what `has` and `remove` return. */
export class CustomLedger extends Ledger {
  /** A callback that other code had added first stays when its last owner goes. */
  readonly #entries = new Map<string, { claims: Set<Claim>; wasThere: boolean }>();

  constructor(private readonly api: HookEngine) {
    super();
  }

  claim(claim: Claim): void {
    const wasThere = isOn(this.api, claim);
    addTo(this.api, claim);
    const entry = this.#entries.get(keyFor(claim)) ?? { claims: new Set(), wasThere };
    entry.wasThere &&= wasThere;
    entry.claims.add(claim);
    this.#entries.set(keyFor(claim), entry);
  }

  release(claim: Claim, isByName = false): boolean {
    const entry = this.#entries.get(keyFor(claim));
    if (!entry?.claims.delete(claim)) return false;
    entry.wasThere &&= !isByName;
    if (entry.claims.size > 0) return true;
    this.#entries.delete(keyFor(claim));
    // Only now does it show that other code, or `once`, has removed it.
    if (!entry.wasThere && removeFrom(this.api, claim) === false) claim.owner.onUnhooked?.();
    return true;
  }

  claimsOn(hooked: Hooked): Claim[] {
    return isOn(this.api, hooked) ? [...(this.#entries.get(keyFor(hooked))?.claims ?? [])] : [];
  }

  /** Such an engine may refuse an id that is taken, so here the old callbacks go first. */
  override upgrade(isOutgoing: (owner: Owner) => boolean, work: () => void): void {
    const all = [...this.#entries.values()].flatMap(({ claims }) => [...claims]);
    const outgoing = all.filter(({ owner }) => isOutgoing(owner));
    const attached = outgoing.filter((claim) => isOn(this.api, claim));
    for (const claim of outgoing) this.release(claim);
    super.upgrade(isOutgoing, work, () => attached.forEach((claim) => this.claim(claim)));
  }
}

function keyFor({ kind, hook, callback, options }: Hooked): string {
  return kind + keyOf(hook, callback, options.priority);
}
