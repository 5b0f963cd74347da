import { areSameOptions, type CheckedOptions } from '../core/callback-options.ts';
import type { CallbackStore } from '../core/callback-store.ts';
import { methodOf, targetOf, type Callback } from '../core/callback.ts';
import type { Engine } from '../core/engine.ts';
import type { Owners } from '../core/extensions.ts';
import type { HookKind } from '../core/hook-table.ts';
import { INTERNALS } from '../core/internals.ts';
import type { Registration } from '../core/registration.ts';
import { CustomLedger } from './custom-ledger.ts';
import { callEngine, type Hooked, type HookEngine } from './hook-engine.ts';
import { Ledger, type Claim, type Claimant } from './ledger.ts';

/** A `PluginAPI` has one engine for both kinds. The bridge has one for each. */
export type Engines = Readonly<Record<HookKind, Engine>>;

/** Stands for whoever had added a callback by hand, while others share it. */
const BY_HAND: Claimant = {};

const customLedgers = new WeakMap<HookEngine, Ledger>();

/** An API's ledger and, for a `PluginAPI` or a bridge of any copy of this version, its engine. */
export function ledgerOf(api: HookEngine): [ledger: Ledger, engine?: Engine] {
  const found = (api as { [INTERNALS]?: Engine | Engines })[INTERNALS];
  if (!found) {
    if (!customLedgers.has(api)) customLedgers.set(api, new CustomLedger(api));
    return [customLedgers.get(api)!];
  }
  const engines = 'store' in found ? { action: found, filter: found } : found;
  const ledger = engines.action.store.ledger as EngineLedger | undefined;
  return [ledger ?? new EngineLedger(api, engines), engines.action];
}

/**
 * The ledger of a `PluginAPI` or a bridge, which keeps the claims on the registrations. It adds and
 * removes through the public methods, where spies see it.
 */
class EngineLedger extends Ledger implements Owners {
  #pending: Claim | undefined;
  /** The claims whose callbacks other code has unhooked, by target and hook. It keeps none alive. */
  readonly #unhooked = new WeakMap<object, Map<string, Claim[]>>();

  constructor(
    api: HookEngine,
    private readonly engines: Engines,
  ) {
    super(api);
    engines.action.store.ledger = engines.filter.store.ledger = this;
  }

  claim(claim: Claim): void {
    this.#pending = claim;
    try {
      callEngine(this.api, 'add', claim);
    } catch (error) {
      // On the bridge, a listener may have thrown after the add.
      this.release(claim);
      throw error;
    } finally {
      this.#pending = undefined;
    }
  }

  release(claim: Claim, isByName = false): void {
    const { registration, owner } = claim;
    if (!registration) return this.#forgetUnhooked(claim, (other) => other === claim);
    const claims = claimsOf(registration);
    claims.splice(claims.indexOf(claim), 1);
    claim.registration = undefined;
    const wantsIt = (other: Claim): boolean =>
      isByName
        ? other.owner !== BY_HAND && other.owner.subscriber !== owner.subscriber
        : other.owner !== BY_HAND || !other.options.signal?.aborted;
    if (!claims.some(wantsIt)) return void callEngine(this.api, 'remove', claim);
    const { options } = registration;
    try {
      this.#settle(registration, areSameOptions(options, claim.options) ? undefined : options);
    } catch {
      // Its earlier id or place has been taken since, so it keeps the options that it has.
      this.#settle(registration, options);
    }
    if (claims.at(-1)!.owner === BY_HAND) claims.pop();
  }

  claimsOn({ kind, hook, callback, options }: Hooked): readonly Claim[] {
    const registration = this.engines[kind].store.find(hook, callback, options.priority);
    return registration ? claimsOf(registration) : [];
  }

  override batch<Result>(work: () => Result): Result {
    return this.engines.action.listeners.batch(work);
  }

  // The rest is for the store, and described in `Owners`.

  isLeaving({ claims }: Registration): boolean {
    return claims.length > 0 && claims.every(({ owner }) => this.isOutgoing?.(owner));
  }

  claimsFor(store: CallbackStore, hook: string, callback: Callback, priority: number): Claim[] {
    const pending = this.#pending;
    this.#pending = undefined;
    if (pending) return [pending];
    const target = targetOf(callback);
    const standIn = this.standIns?.get(target) ?? target;
    const byHook = this.#unhooked.get(target) ?? this.#unhooked.get(standIn);
    if (!byHook || store.find(hook, callback, priority)) return [];
    const former = (byHook.get(this.engines.action.table.resolve(hook)) ?? []).filter(
      ({ kind, owner, callback: other }) =>
        this.engines[kind].store === store &&
        methodOf(other) === methodOf(callback) &&
        !owner.hasLetGo?.(),
    );
    // Those that had it at this priority or, failing that, those that had it last.
    const chosen = former.find(({ options }) => options.priority === priority) ?? former.at(-1);
    return former.filter(({ options }) => options.priority === chosen!.options.priority);
  }

  share(registration: Registration, claim: Claim, options: CheckedOptions): void {
    const byHand = { ...claim, owner: BY_HAND, options: registration.options };
    const earlier = claimsOf(registration);
    const claims = (registration.claims = earlier.length > 0 ? earlier : [byHand]);
    const index = this.sharing?.indexFor(claims, claim.owner) ?? claims.length;
    claims.splice(index, 0, Object.assign(claim, { options }));
    claim.madeAt = this.engines[claim.kind].store.moment;
    try {
      this.#settle(registration);
    } catch (error) {
      claims.splice(index, 1);
      registration.claims = earlier;
      throw error;
    }
    claim.registration = registration;
    claim.owner.onHooked?.(registration);
  }

  noteAdded(registration: Registration): void {
    const { hook, method, options, addedAt } = registration;
    const claims = claimsOf(registration);
    // A registry has forgotten its unhooked claims, and so will never release them.
    const isSuperseded = ({ owner, callback, options: { priority } }: Claim): boolean =>
      !!owner.hasLetGo && methodOf(callback) === method && priority === options.priority;
    this.#forgetUnhooked(claims[0]!, (other) => claims.includes(other) || isSuperseded(other));
    for (const claim of claims) {
      claim.hook = hook;
      claim.options = options;
      claim.madeAt = addedAt;
      claim.registration = registration;
      claim.owner.onHooked?.(registration);
    }
  }

  noteRemoved(registration: Registration): void {
    const { target, hook } = registration;
    const claims = claimsOf(registration).filter(({ owner }) => owner !== BY_HAND);
    if (claims.length === 0) return;
    registration.claims = [];
    for (const claim of claims) {
      claim.hook = hook;
      claim.registration = undefined;
      claim.owner.onUnhooked?.();
    }
    // A registry's `once` callback is done with. Such hooks' names are often made up for one job.
    if (registration.isSpent && claims.every(({ owner }) => owner.hasLetGo)) return;
    const byHook = this.#unhooked.get(target) ?? new Map<string, Claim[]>();
    this.#unhooked.set(target, byHook.set(hook, [...(byHook.get(hook) ?? []), ...claims]));
  }

  #forgetUnhooked({ hook, callback }: Claim, test: (claim: Claim) => boolean): void {
    const byHook = this.#unhooked.get(targetOf(callback));
    const others = byHook?.get(hook)?.filter((claim) => !test(claim));
    if (others?.length) byHook!.set(hook, others);
    else byHook?.delete(hook);
  }

  /** Its claims have changed. It takes the last one's options, unless it is given others. */
  #settle(registration: Registration, options = claimsOf(registration).at(-1)!.options): void {
    const claims = claimsOf(registration);
    const last = claims.at(-1)!;
    const { store } = this.engines[last.kind];
    const change = this.sharing?.ownerOf(registration, claims) ?? { owner: last.owner };
    if (!areSameOptions(options, registration.options)) change.options = options;
    // Whether it is hidden can depend on any of its owners.
    const isChange =
      change.options || change.owner!.plugin !== registration.owner?.plugin || store.isHidden;
    if (isChange) store.update(registration, change);
    else registration.owner = change.owner;
  }
}

/** Every claim that the store has been given is one of ours. */
function claimsOf(registration: Registration): Claim[] {
  return registration.claims as Claim[];
}
