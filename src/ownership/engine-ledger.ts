import { areSameOptions, copySetOptions } from '../core/callback-options.ts';
import type { CallbackStore, Change } from '../core/callback-store.ts';
import { methodOf, targetOf, type Callback } from '../core/callback.ts';
import type { Engine } from '../core/engine.ts';
import type { Owners } from '../core/extensions.ts';
import type { HookKind } from '../core/hook-table.ts';
import { NO_CLAIMS, type Owner, type Registration } from '../core/registration.ts';
import type { Claim, Ledger } from './claim.ts';
import {
  addTo,
  areAlike,
  optionArgumentsOf,
  removeFrom,
  type Hooked,
  type HookEngine,
} from './hook-engine.ts';
import { Unhooked } from './unhooked.ts';

/** A `PluginAPI` has one engine for both kinds. The bridge has one for each. */
export type Engines = Readonly<Record<HookKind, Engine>>;

/**
 * The ledger of a `PluginAPI` or a bridge, which keeps the claims on the registrations. It adds and
 * removes through the public methods, where spies see it.
 *
 * A callback's claims are in the order made, but plugins' in the order registered. It has the
 * options of the last.
 */
export class EngineLedger implements Ledger, Owners {
  readonly #api: HookEngine;
  readonly #engines: Engines;
  readonly #unhooked = new Unhooked();
  #pending: Claim | undefined;
  #isOutgoing: ((owner: Owner) => boolean) | undefined;

  constructor(api: HookEngine, engines: Engines) {
    this.#api = api;
    this.#engines = engines;
    engines.action.store.ledger = engines.filter.store.ledger = this;
  }

  claim(claim: Claim): void {
    claim.madeAt = 0;
    this.#pending = claim;
    try {
      addTo(this.#api, claim);
    } catch (error) {
      // On the bridge, a listener may have thrown after the add.
      this.release(claim);
      throw error;
    } finally {
      this.#pending = undefined;
    }
  }

  release(claim: Claim, isByName = false): boolean {
    const { registration } = claim;
    if (!registration) {
      this.#unhooked.delete(claim);
      return false;
    }
    const claims = claimsOf(registration);
    const hadItsOptions = claims.at(-1) === claim && areAlike(registration.options, claim.options);
    claims.splice(claims.indexOf(claim), 1);
    claim.registration = undefined;
    if (isByName || registration.optionsByHand?.signal?.aborted) {
      registration.optionsByHand = undefined;
    }

    const isWanted = isByName
      ? claims.some(({ owner }) => owner.subscriber !== claim.owner.subscriber)
      : claims.length > 0 || registration.optionsByHand;
    if (isWanted) this.#handOn(registration, claim, hadItsOptions);
    else removeFrom(this.#api, claim);
    return true;
  }

  claimsOn({ kind, hook, callback, options }: Hooked): readonly Claim[] {
    const registration = this.#engines[kind].store.find(hook, callback, options.priority);
    return registration ? claimsOf(registration) : NO_CLAIMS;
  }

  noteBuilt(real: object, standIn: object): void {
    for (const { store } of Object.values(this.#engines)) {
      (store.standIns ??= new WeakMap()).set(real, standIn);
    }
  }

  batch<Result>(work: () => Result): Result {
    return this.#engines.action.listeners.batch(work);
  }

  upgrade<Result>(isOutgoing: (owner: Owner) => boolean, work: () => Result): Result {
    return this.batch(() => {
      const outer = this.#isOutgoing;
      this.#isOutgoing = isOutgoing;
      try {
        return work();
      } finally {
        this.#isOutgoing = outer;
      }
    });
  }

  isOutgoing(owner: Owner): boolean {
    return !!this.#isOutgoing?.(owner);
  }

  // The rest is called by the store.

  get isUpgrading(): boolean {
    return this.#isOutgoing !== undefined;
  }

  isLeaving({ claims, optionsByHand }: Registration): boolean {
    const isOwned = claims.length > 0 && !optionsByHand;
    return isOwned && claims.every(({ owner }) => this.isOutgoing(owner));
  }

  takePendingClaim(): Claim | undefined {
    const claim = this.#pending;
    this.#pending = undefined;
    return claim;
  }

  formerClaims(store: CallbackStore, hook: string, callback: Callback, priority: number): Claim[] {
    const target = targetOf(callback);
    return [target, store.standIns?.get(target)]
      .flatMap((each) =>
        each ? this.#unhooked.find(hook, each, methodOf(callback), priority) : [],
      )
      .filter(({ kind }) => this.#engines[kind].store === store);
  }

  share(registration: Registration, claim: Claim): void {
    const claims = registration.claims.length > 0 ? claimsOf(registration) : [];
    const rank = claim.owner.plugin?.rank;
    const later = rank ? claims.findIndex(({ owner }) => (owner.plugin?.rank ?? 0) > rank) : -1;
    const index = later === -1 ? claims.length : later;
    if (claims.length === 0) registration.optionsByHand = registration.options;
    registration.claims = claims;
    claim.madeAt = this.#engines[claim.kind].store.nextMoment();
    claims.splice(index, 0, claim);
    try {
      this.#update(registration, claim, later === -1 ? optionsOf(claim) : registration.options);
    } catch (error) {
      claims.splice(index, 1);
      if (claims.length === 0) registration.optionsByHand = undefined;
      throw error;
    }
    claim.registration = registration;
    claim.owner.onHooked?.(claim);
  }

  noteAdded(registration: Registration): void {
    for (const claim of claimsOf(registration)) {
      // Only a claim that comes back has been made before this registration.
      if (claim.madeAt > 0) this.#regain(claim, registration);
      claim.madeAt = registration.addedAt;
      claim.registration = registration;
      claim.owner.onHooked?.(claim);
    }
  }

  noteRemoved(registration: Registration): void {
    const claims = claimsOf(registration);
    if (claims.length === 0) return;
    registration.claims = NO_CLAIMS;
    for (const claim of claims) {
      Object.assign(claim, { registration: undefined, hook: registration.hook });
      claim.owner.onUnhooked?.();
    }
    if (claims.some(({ owner }) => owner.wantsItBack)) this.#unhooked.add(claims);
  }

  #regain(claim: Claim, { options }: Registration): void {
    this.#unhooked.delete(claim);
    claim.options = options;
  }

  /** An owner has gone. If the callback has that one's options, it gets another's, or its own. */
  #handOn(registration: Registration, claim: Claim, hadItsOptions: boolean): void {
    const { claims, options, optionsByHand } = registration;
    const earlier = claims.length > 0 ? optionsOf(claimsOf(registration).at(-1)!) : optionsByHand!;
    if (claims.length === 0) registration.optionsByHand = undefined;
    try {
      this.#update(registration, claim, hadItsOptions ? earlier : options);
    } catch {
      // Its earlier id or place has been taken since, so it keeps the options that it has.
      this.#update(registration, claim, options);
    }
  }

  #update(registration: Registration, { kind }: Claim, options: Claim['options']): void {
    const { store } = this.#engines[kind];
    const owner = ownerOf(registration);
    const hasSamePlugin = owner?.plugin === registration.owner?.plugin;
    const hasSameOptions = areSameOptions(registration.options, options);
    const change: Change = hasSameOptions ? { owner } : { owner, options };
    if (owner?.plugin && !hasSamePlugin) {
      const claim = claimsOf(registration).find((each) => each.owner === owner)!;
      // It runs where that plugin alone would have put it, whichever was activated first.
      Object.assign(change, { rank: owner.rank, addedAt: claim.madeAt });
    }
    // A plugin that hides one subscriber's method does not hide one that another shares.
    if (hasSamePlugin && hasSameOptions && !store.isHidden) registration.owner = owner;
    else store.update(registration, change);
  }
}

/** The options that an add for this claim would give the callback. */
function optionsOf({ options }: Claim): Claim['options'] {
  const { priority, acceptedArgs } = options;
  const [first] = optionArgumentsOf(options);
  return { ...(typeof first === 'object' && copySetOptions(first)), priority, acceptedArgs };
}

/** Every claim that the store has been given is one of ours. */
function claimsOf(registration: Registration): Claim[] {
  return registration.claims as Claim[];
}

/** The one that a callback goes by: the host if it is among them, or else the earliest plugin. */
function ownerOf({ claims, optionsByHand }: Registration): Owner | undefined {
  const ofHost = claims.find(({ owner }) => !owner.plugin);
  return (ofHost ?? (optionsByHand ? undefined : claims[0]))?.owner;
}
