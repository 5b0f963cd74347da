import { buildUniqueId } from '../core/unique-id.ts';
import { callEngine, type Hooked } from './hook-engine.ts';
import { Ledger, type Claim, type OwnerTest } from './ledger.ts';

/** The ledger of a custom engine or a stub, which tell nothing but what `has` and `remove` return. */
export class CustomLedger extends Ledger {
  /** A callback that other code had added first stays when its last owner goes. */
  readonly #entries = new Map<string, { claims: Set<Claim>; wasThere: boolean }>();

  claim(claim: Claim): void {
    const wasThere = !!callEngine(this.api, 'has', claim);
    callEngine(this.api, 'add', claim);
    const entry = this.#entries.get(keyFor(claim)) ?? { claims: new Set(), wasThere };
    entry.wasThere &&= wasThere;
    entry.claims.add(claim);
    this.#entries.set(keyFor(claim), entry);
  }

  release(claim: Claim, isByName = false): void {
    const entry = this.#entries.get(keyFor(claim));
    if (!entry?.claims.delete(claim)) return;
    entry.wasThere &&= !isByName;
    if (entry.claims.size > 0) return;
    this.#entries.delete(keyFor(claim));
    // Only now does it show that other code, or `once`, has removed it.
    const hadGone = !entry.wasThere && callEngine(this.api, 'remove', claim) === false;
    if (hadGone) claim.owner.onUnhooked?.();
  }

  claimsOn(hooked: Hooked): Claim[] {
    const entry = this.#entries.get(keyFor(hooked));
    return entry && callEngine(this.api, 'has', hooked) ? [...entry.claims] : [];
  }

  /** Such an engine may refuse an id that is taken, so here the old callbacks go first. */
  override upgrade<Result>(isOutgoing: OwnerTest, work: () => Result): Result {
    const all = [...this.#entries.values()].flatMap(({ claims }) => [...claims]);
    const outgoing = all.filter(({ owner }) => isOutgoing(owner));
    const attached = outgoing.filter((claim) => callEngine(this.api, 'has', claim));
    for (const claim of outgoing) this.release(claim);
    const restore = (): void => attached.forEach((claim) => this.claim(claim));
    return this.allOrNone(() => super.upgrade(isOutgoing, work), restore);
  }
}

function keyFor({ kind, hook, callback, options }: Hooked): string {
  return `${kind} ${options.priority} ${hook.length} ${hook}${buildUniqueId(callback)}`;
}
