import type { MultiMap } from '../collections/multi-map.ts';
import {
  areSameOptions,
  readCallbackOptions,
  type CheckedOptions,
} from '../core/callback-options.ts';
import type { CallbackStore, OwnerTracker } from '../core/callback-store.ts';
import { methodOf, targetOf, type Callback } from '../core/callback.ts';
import type { Owner, Registration } from '../core/registration.ts';
import type { Transaction } from '../core/transaction.ts';
import { isFunction } from '../validation/values.ts';
import type { Claim, Claimant, Group, Removal } from './claim.ts';
import {
  addTo,
  engineHas,
  optionsArgumentOf,
  removeFrom,
  type Hooked,
  type HookEngine,
} from './hook-engine.ts';
import { Slot, SlotTable } from './slot.ts';

/** A claim on a callback. The one that comes first is the registration's `owner`. */
class HookClaim implements Claim, Owner {
  readonly claims: HookClaims;
  readonly claimant: Claimant;
  /** With the options that the claimant gave last. */
  hooked: Hooked;
  isLive = true;
  /**
   * Whether the engine's `add` left no registration of it: a stub, or a subclass that wraps
   * callbacks.
   */
  isUnseen = false;
  /**
   * Most claims are the only one on a callback that stays attached, and are found through its
   * registration. They get a slot only when they need one, which halves the time of
   * `addSubscriber`.
   */
  slot: Slot<HookClaim> | undefined;

  constructor(claims: HookClaims, claimant: Claimant, hooked: Hooked) {
    this.claims = claims;
    this.claimant = claimant;
    this.hooked = hooked;
  }

  get subscriber(): object | undefined {
    return this.claimant.subscriber;
  }

  get group(): Group | undefined {
    return this.claimant.group;
  }

  get plugin(): string | undefined {
    return this.group?.plugin?.name;
  }

  get method(): string | undefined {
    return methodOf(this.hooked.callback);
  }

  release(removal: Removal): boolean {
    if (!this.isLive) return false;
    this.claims.release(this, removal);
    return true;
  }

  bypassStandIn(): void {
    const registration = this.claims.registrationOf(this.hooked);
    if (registration) bypassStandIn(registration, this.claimant);
  }
}

/**
 * The claims on an engine's actions, its filters or, where those are one table, both.
 *
 * It changes the engine only through its public methods, where users' spies see that. With a store
 * it also learns of what other code does, and the store rolls back by itself. A custom engine has
 * none: it can only be asked, and is rolled back by the opposite calls.
 */
export class HookClaims implements OwnerTracker {
  readonly #slots = new SlotTable<HookClaim>();
  readonly #transaction: Transaction;
  readonly #store: CallbackStore | undefined;
  readonly #standInsOfInstance: MultiMap<object, object>;
  /** The claim for which the engine is being called. What the store reports of it is our doing. */
  #acting: HookClaim | undefined;
  /** Whether that call has attached the callback, which a stubbed method does not. */
  #hasAttached = false;

  constructor(
    transaction: Transaction,
    store: CallbackStore | undefined,
    standInsOfInstance: MultiMap<object, object>,
  ) {
    this.#transaction = transaction;
    this.#store = store;
    this.#standInsOfInstance = standInsOfInstance;
    if (store) store.owners = this;
  }

  /** Who owns this callback, even if it is unhooked at the moment. */
  ownerOf(hook: string, given: Callback, priority?: number): Claimant | undefined {
    const callback = (!isFunction(given) && this.standInFor(hook, given, priority)) || given;
    return this.#firstClaimOn(hook, callback, priority)?.claimant;
  }

  registrationOf({ hook, callback, options }: Hooked): Registration | undefined {
    return this.#store?.find(hook, callback, options.priority);
  }

  /**
   * Adds a callback on behalf of a claimant. Gives no claim if it has one that is still in force.
   */
  claim(claimant: Claimant, hooked: Hooked): Claim | undefined {
    const claim = new HookClaim(this, claimant, hooked);
    const registration = this.registrationOf(hooked);
    const slot = registration
      ? this.#ensureSlotFor(registration)
      : this.#slots.find(hooked.hook, hooked.callback, hooked.options.priority);
    if (slot || registration || !this.#store) return this.#claimInSlot(claim, slot, registration);

    // The engine's `add` calls `adopt`, which makes this claim the new registration's owner. If a
    // stub has swallowed the call there is no registration, and only a slot can hold the claim.
    claimant.claimBegan();
    this.#hasAttached = false;
    this.#callEngine(claim, addTo);
    claim.isUnseen = !this.#hasAttached;
    if (claim.isUnseen) this.#ensureSlot(claim);
    return claim;
  }

  release(claim: HookClaim, removal: Removal): void {
    const { claimant, hooked } = claim;
    const slot = this.#ensureSlot(claim);
    this.#end(claim, slot);

    if (isRemovedWith(claimant, slot, removal)) {
      // A removal that finds nothing looks like a mistake to the inspector, so we ask first.
      if (!claim.isUnseen && this.#callEngine(claim, engineHas) === false) return;
      this.#callEngine(claim, removeFrom);
      if (!this.#store) this.#transaction.onRollback(() => addTo(claimant.engine, hooked));
      return;
    }
    const registration = this.registrationOf(hooked);
    if (!registration) return;
    this.#updateOwner(slot, registration);
    if (removal === 'keep-callback') return;
    if (slot.claims.size === 0) {
      if (slot.optionsBefore) this.#restore(registration, slot.optionsBefore);
    } else {
      this.#applyLastClaim(slot, registration, claim);
    }
  }

  adopt(registration: Registration): void {
    const isOurs = this.#acting !== undefined && isClaimOn(this.#acting, registration);
    if (isOurs) this.#hasAttached = true;
    const claim =
      isOurs && this.#acting!.slot === undefined
        ? this.#acting
        : this.#slots.find(registration.hook, registration.callback, registration.priority)?.claims
            .first;
    if (claim === undefined) return;

    registration.owner = claim;
    const rank = claim.group?.plugin?.rank;
    if (rank !== undefined) registration.position = { ...registration.position, rank };
    bypassStandIn(registration, claim.claimant);
  }

  addedAgain(registration: Registration): void {
    if (this.#acting && isClaimOn(this.#acting, registration)) return;
    this.#changedByOthers(registration, registration.options);
  }

  removed(registration: Registration): void {
    this.#changedByOthers(registration, undefined);
  }

  standInFor(
    hook: string,
    pair: readonly [object, string],
    priority?: number,
  ): Callback | undefined {
    if (this.#standInsOfInstance.size === 0 || this.#acting) return undefined;
    return [...this.#standInsOfInstance.get(pair[0])]
      .map((standIn): Callback => [standIn, pair[1]])
      .find((callback) => this.#firstClaimOn(hook, callback, priority));
  }

  /** For a callback that is there already or has other claims, and for all on a custom engine. */
  #claimInSlot(
    claim: HookClaim,
    existingSlot: Slot<HookClaim> | undefined,
    registration: Registration | undefined,
  ): Claim | undefined {
    const { claimant, hooked } = claim;
    const { engine } = claimant;
    const isThere = this.#store ? registration !== undefined : !!engineHas(engine, hooked);
    const slot = existingSlot ?? new Slot(hooked);
    if (!existingSlot)
      Object.assign(slot, { wasThereBefore: isThere, optionsBefore: registration?.options });

    // A `once` run or a direct removeAction() may have detached this callback. Treat attaching it
    // again as new, so that this call's undo removes it.
    const earlier = slot.claimOf(claimant);
    const isNew = !earlier || !isThere;
    if (isNew) {
      claimant.claimBegan();
      if (earlier) this.#end(earlier, slot);
      this.#putInSlot(claim, slot);
    } else {
      const before = earlier.hooked;
      earlier.hooked = hooked;
      this.#transaction.onRollback(() => (earlier.hooked = before));
    }
    if (registration) this.#updateOwner(slot, registration);

    if (this.#store) {
      this.#callEngine(claim, addTo);
      // Which plugin's options count must not depend on which was switched on last.
      if (registration && claim.plugin) this.#applyLastClaim(slot, registration, claim);
    } else if (isThere) {
      // This gives the callback other options, and a custom engine cannot tell us the old ones.
      claimant.postpone(() => addTo(engine, hooked));
    } else {
      addTo(engine, hooked);
      this.#transaction.onRollback(() => removeFrom(engine, hooked));
    }
    return isNew ? claim : undefined;
  }

  #firstClaimOn(hook: string, callback: Callback, priority?: number): HookClaim | undefined {
    const owner = this.#store?.find(hook, callback, priority)?.owner as HookClaim | undefined;
    return owner ?? this.#slots.find(hook, callback, priority)?.claims.first;
  }

  #ensureSlotFor({ owner }: Registration): Slot<HookClaim> | undefined {
    const slot = owner && this.#ensureSlot(owner as HookClaim);
    return slot?.claims.size ? slot : undefined;
  }

  #ensureSlot(claim: HookClaim): Slot<HookClaim> {
    return claim.slot ?? this.#putInSlot(claim, new Slot(claim.hooked));
  }

  #putInSlot(claim: HookClaim, slot: Slot<HookClaim>): Slot<HookClaim> {
    claim.slot = slot;
    this.#slots.addClaim(slot, claim);
    this.#transaction.onRollback(() => {
      claim.slot = undefined;
      this.#slots.deleteClaim(slot, claim);
    });
    return slot;
  }

  #end(claim: HookClaim, slot: Slot<HookClaim>): void {
    claim.isLive = false;
    this.#slots.deleteClaim(slot, claim);
    this.#transaction.onRollback(() => {
      claim.isLive = true;
      this.#slots.addClaim(slot, claim);
    });
    claim.claimant.claimEnded();
  }

  #updateOwner(slot: Slot<HookClaim>, registration: Registration): void {
    const owner = slot.claims.first;
    if (owner === registration.owner) return;
    const store = this.#store!;
    const rank = slot.wasThereBefore ? undefined : owner?.group?.plugin?.rank;
    const staysPut = rank === undefined || rank === registration.position.rank;
    const position = staysPut ? registration.position : { rank, serial: store.nextSerial() };
    store.update(registration, { owner, position });
  }

  /** Gives a shared callback the options of its last claim, if it has those of this one. */
  #applyLastClaim(slot: Slot<HookClaim>, registration: Registration, claim: HookClaim): void {
    if (!areSameOptions(registration.options, optionsGivenBy(claim))) return;
    const last = slot.claims.last!;
    const options = optionsGivenBy(last);
    if (areSameOptions(registration.options, options)) return;
    this.#callEngine(last, () => this.#restore(registration, options));
  }

  /** Gives a callback earlier options back. */
  #restore(registration: Registration, options: CheckedOptions): void {
    const store = this.#store!;
    if (options.signal?.aborted) return store.remove(registration);
    try {
      store.add(registration.hook, registration.callback, options);
    } catch {
      // Its id or its place has been taken since. Releasing must not fail, so it stays as it is,
      // but for a `once` that would take it from those who still want it.
      store.update(registration, { options: { ...registration.options, once: options.once } });
    }
  }

  /** Other code has removed the callback, or has added it again with these options. */
  #changedByOthers(registration: Registration, options: CheckedOptions | undefined): void {
    const slot = this.#ensureSlotFor(registration);
    if (!slot) return;
    const { wasThereBefore, optionsBefore } = slot;
    if (wasThereBefore) {
      Object.assign(slot, { wasThereBefore: options !== undefined, optionsBefore: options });
      this.#transaction.onRollback(() => Object.assign(slot, { wasThereBefore, optionsBefore }));
    }
    for (const { claimant } of slot.claims.toArray()) claimant.callbackChangedByOthers();
  }

  #callEngine<Result>(
    claim: HookClaim,
    call: (engine: HookEngine, hooked: Hooked) => Result,
  ): Result {
    const outer = this.#acting;
    this.#acting = claim;
    try {
      return call(claim.claimant.engine, claim.hooked);
    } finally {
      this.#acting = outer;
    }
  }
}

function isClaimOn(
  { hooked: { hook, callback, options } }: HookClaim,
  registration: Registration,
): boolean {
  return (
    hook === registration.hook &&
    options.priority === registration.priority &&
    targetOf(callback) === registration.target &&
    methodOf(callback) === registration.method
  );
}

/** The options that a registration gets from this claim. */
function optionsGivenBy({ hooked: { hook, callback, options } }: HookClaim): CheckedOptions {
  const first = optionsArgumentOf(options) ?? options.priority;
  return readCallbackOptions(hook, callback, first, options.acceptedArgs);
}

/** Whether the callback goes, now that this claimant's claim has ended. */
function isRemovedWith(ended: Claimant, slot: Slot<HookClaim>, removal: Removal): boolean {
  if (removal === 'keep-callback') return false;
  if (removal === 'remove-if-unused') return slot.claims.size === 0 && !slot.wasThereBefore;
  return !slot.claims.some(({ subscriber }) => !!subscriber && subscriber !== ended.subscriber);
}

function bypassStandIn(registration: Registration, claimant: Claimant): void {
  const receiver = claimant.receiverOf(registration.target);
  if (receiver) registration.receiver = receiver;
}
