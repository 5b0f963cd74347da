import { MultiMap } from '../collections/multi-map.ts';
import type { Callback, CallbackOrId } from '../core/callback.ts';
import type { HookKind } from '../core/hook-table.ts';
import { reportSubmission } from '../core/internals.ts';
import { onAbort } from '../core/on-abort.ts';
import type { Transaction } from '../core/transaction.ts';
import { registrationKeyOf } from '../core/unique-id.ts';
import { classOf } from '../declarations/methods.ts';
import type { Group } from '../ownership/claim.ts';
import { engineHas, type Hooked, type HookEngine } from '../ownership/hook-engine.ts';
import { ledgerOf, type Ledger } from '../ownership/ledger.ts';
import { Scope } from '../ownership/scope.ts';
import { show, usageError } from '../validation/messages.ts';
import { isString } from '../validation/values.ts';
import { addWithin } from './add-within.ts';
import type { EventManager } from './event-manager.ts';
import { GROUP, type InGroup, type SubscriberOptions } from './subscriber-options.ts';

/**
 * The key under which a registry gives these to `Plugins` and `discover`, also those of another
 * copy.
 */
export const ENTRIES = Symbol.for('hookwright.registryEntries.1');

interface BaseEntry {
  /**
   * It leaves the set only when that is final, since a rollback could not give it its place back.
   */
  isForgotten?: boolean;
  signal: AbortSignal | undefined;
  releaseSignal?: (() => void) | undefined;
}

interface CallbackEntry extends BaseEntry {
  hooked: Hooked;
  /**
   * Holds its claim. There is none while the registry is off, or if the callback was there first.
   */
  scope?: Scope | undefined;
}

interface SubscriberEntry extends BaseEntry {
  readonly subscriber: object;
  readonly options: SubscriberOptions & InGroup;
  /** Set while it is attached. */
  undo?: (() => void) | undefined;
  /** Whether the manager already had the subscriber when it was attached. */
  wasShared?: boolean;
}

type Entry = CallbackEntry | SubscriberEntry;

/** What a registry remembers, and attaches whenever it is switched on. */
export class RegistryEntries {
  readonly manager: EventManager<HookEngine>;
  readonly transaction: Transaction;
  isOn: boolean;
  /** Set until a plugin's `setup` is over: only its host may switch the registry on. */
  isHeldBack = false;
  /** Set once a plugin's activation has ended: what it adds from then on is ignored. */
  isClosed = false;
  readonly #ledger: Ledger;
  readonly #group: Group;
  /** In the order added, which is the order in which they attach. */
  readonly #entries = new Set<Entry>();
  readonly #subscribersByClass = new MultiMap<object, SubscriberEntry>();
  readonly #callbacksByHook = new MultiMap<string, CallbackEntry>();
  readonly #callbacksByKey = new Map<string, CallbackEntry>();
  readonly #callbacksById = new Map<string, CallbackEntry>();

  constructor(manager: EventManager<HookEngine>, group: Group | undefined, isOn: boolean) {
    this.manager = manager;
    // A stub of a manager has no API.
    this.#ledger = ledgerOf(manager.api ?? manager);
    this.transaction = this.#ledger.transaction;
    this.#group = group ?? this.#ledger.createGroup();
    this.isOn = isOn;
  }

  /** Whether adding this class would run its hooks twice. */
  wouldDouble(Class: object): boolean {
    if (this.#subscribersByClass.get(Class).size > 0) return true;
    // What the manager has may be the plugin's old version, which is about to go.
    return !this.#group.plugin && this.manager.hasSubscriber(Class);
  }

  addSubscriber(subscriber: object, options: SubscriberOptions): void {
    if (this.isClosed || options.signal?.aborted) return;
    reportSubmission(this.manager.api, { group: this.#group, subscriber });
    this.#add({
      subscriber,
      options: { ...options, [GROUP]: this.#group },
      signal: options.signal,
    });
  }

  /** A callback that it holds already keeps its place, and takes the new options. */
  addCallback(hooked: Hooked, signal: AbortSignal | undefined): void {
    const { kind, hook, callback, options } = hooked;
    const earlier = this.#find(kind, hook, callback, options.priority);
    const idHolder = options.id && this.#findById(hook, options.id);
    if (idHolder && idHolder !== earlier) {
      const where = { subject: callback, hook, plugin: this.#group.plugin?.name };
      throw usageError(`id ${show(options.id)} is taken in this registry. Choose another`, where);
    }
    if (this.isClosed || signal?.aborted) return;
    reportSubmission(this.manager.api, { group: this.#group, hook, callback });
    if (!earlier) return this.transaction.run(() => this.#add({ hooked, signal }));

    const { scope } = earlier;
    this.transaction.run(() => {
      const isAttached = scope?.isLive && engineHas(this.manager.api, hooked);
      if (isAttached) scope.add(() => scope.claimCallback(hooked));
      else if (this.isOn) this.#attachCallback(earlier, hooked);
      this.#unindex(earlier);
      this.#change(earlier, { hooked, signal });
      this.#index(earlier);
    });
  }

  removeCallback(hook: string, callback: CallbackOrId, priority: number): boolean {
    const candidates = isString(callback)
      ? [this.#findById(hook, callback.slice(1))]
      : [
          this.#find('action', hook, callback, priority),
          this.#find('filter', hook, callback, priority),
        ];
    const found = candidates.filter((entry): entry is CallbackEntry => entry?.hooked.hook === hook);
    this.transaction.run(() => found.forEach((entry) => this.#remove(entry)));
    return found.length > 0;
  }

  /** Removes its callbacks on one hook, or those of them that have this priority. */
  removeCallbacksOn(hook: string, priority?: number): void {
    const found = [...this.#callbacksByHook.get(hook)].filter(
      ({ hooked }) => priority === undefined || hooked.options.priority === priority,
    );
    this.transaction.run(() => found.forEach((entry) => this.#remove(entry)));
  }

  removeAll(): void {
    this.transaction.run(() => this.#entries.forEach((entry) => this.#remove(entry)));
  }

  attachAll(): void {
    if (this.isHeldBack || this.isClosed) return;
    this.transaction.run(() => {
      for (const entry of this.#entries) if (this.#isCurrent(entry)) this.#attach(entry);
      this.#change(this as RegistryEntries, { isOn: true });
    });
  }

  detachAll(): void {
    this.transaction.run(() => {
      this.#change(this as RegistryEntries, { isOn: false });
      for (const entry of this.#entries) if (this.#isCurrent(entry)) this.#detach(entry);
    });
  }

  #add(entry: Entry): void {
    if (this.isOn) this.#attach(entry);
    this.#entries.add(entry);
    this.transaction.onRollback(() => this.#entries.delete(entry));
    this.#index(entry);
  }

  #remove(entry: Entry): void {
    this.#detach(entry);
    this.#forget(entry);
  }

  #forget(entry: Entry): void {
    if (entry.isForgotten) return;
    this.#change(entry, { isForgotten: true });
    this.#unindex(entry);
    this.transaction.afterCommit(() => this.#entries.delete(entry));
  }

  #attach(entry: Entry): void {
    if ('hooked' in entry) this.#attachCallback(entry, entry.hooked);
    else this.#attachSubscriber(entry);
  }

  #detach(entry: Entry): void {
    if ('hooked' in entry) {
      entry.scope?.release();
    } else {
      entry.undo?.();
      this.#change(entry, { undo: undefined });
    }
  }

  #attachCallback(entry: CallbackEntry, hooked: Hooked): void {
    const { api } = this.manager;
    const isPlugin = this.#group.plugin !== undefined;
    // A callback that is there already stays with whoever added it. But a plugin's must stay for
    // as long as the plugin is active, so a plugin shares the claims of others.
    const { kind, hook, callback, options } = hooked;
    const mayShare =
      isPlugin &&
      !entry.scope?.isLive &&
      this.#ledger.claimsOf(kind).ownerOf(hook, callback, options.priority);
    if (engineHas(api, hooked) && !mayShare) return;

    entry.scope?.release('keep-callback');
    const scope = new Scope(api, this.#ledger, {
      group: this.#group,
      onChangedByOthers: () => {
        // A `once` callback that has run must not come back with the next `register()`.
        if (entry.hooked.options.once) this.#forget(entry);
        // What other code adds anew is that code's own, but a plugin may unhook and hook again.
        if (entry.hooked.options.once || !isPlugin) scope.release('keep-callback');
      },
    });
    this.#change(entry, { scope });
    scope.add(() => scope.claimCallback(hooked));
  }

  #attachSubscriber(entry: SubscriberEntry): void {
    const { subscriber, options } = entry;
    // A subscriber that other code had added first is added anew. If that code has let go of it
    // since, it thus takes its place in this group's order.
    if (entry.undo && !entry.wasShared && this.#managerHas(subscriber)) return;
    entry.undo?.();
    const wasShared = this.#managerHas(subscriber);
    const undo = addWithin(this.transaction, this.manager, subscriber, options);
    this.#change(entry, { undo, wasShared });
  }

  /**
   * For a class, its instances do not count. A manager from an older copy cannot leave them out.
   */
  #managerHas(subscriber: object): boolean {
    return this.manager.hasExactly?.(subscriber) ?? this.manager.hasSubscriber(subscriber);
  }

  #find(
    kind: HookKind,
    hook: string,
    callback: Callback,
    priority: number,
  ): CallbackEntry | undefined {
    const entry = this.#callbacksByKey.get(keyOf(kind, hook, callback, priority));
    return entry && this.#isCurrent(entry) ? entry : undefined;
  }

  /**
   * An id is unique in a registry. A plugin adds to its own as to the API, so there it is per hook.
   */
  #idKeyOf(hook: string, id: string): string {
    return this.#group.plugin ? `${id} ${hook}` : id;
  }

  #findById(hook: string, id: string): CallbackEntry | undefined {
    const entry = this.#callbacksById.get(this.#idKeyOf(hook, id));
    return entry && this.#isCurrent(entry) ? entry : undefined;
  }

  /**
   * Whether the entry is still in the group. Forgets a `once` callback that has run on a custom
   * engine, which does not tell of that.
   */
  #isCurrent(entry: Entry): boolean {
    const mayBeSpent = 'hooked' in entry && entry.hooked.options.once && entry.scope?.isLive;
    if (mayBeSpent && !engineHas(this.manager.api, entry.hooked)) this.#remove(entry);
    return !entry.isForgotten;
  }

  /** Makes the entry findable, and has its signal remove it. */
  #index(entry: Entry): void {
    this.transaction.onRollback(() => this.#unindex(entry));
    if ('hooked' in entry) {
      const { kind, hook, callback, options } = entry.hooked;
      this.#callbacksByHook.add(hook, entry);
      this.#callbacksByKey.set(keyOf(kind, hook, callback, options.priority), entry);
      if (options.id) this.#callbacksById.set(this.#idKeyOf(hook, options.id), entry);
    } else {
      this.#subscribersByClass.add(classOf(entry.subscriber), entry);
    }
    const { signal } = entry;
    entry.releaseSignal = signal && onAbort(signal, this.transaction, () => this.#remove(entry));
  }

  #unindex(entry: Entry): void {
    this.transaction.onRollback(() => this.#index(entry));
    if ('hooked' in entry) {
      const { kind, hook, callback, options } = entry.hooked;
      this.#callbacksByHook.delete(hook, entry);
      this.#callbacksByKey.delete(keyOf(kind, hook, callback, options.priority));
      if (options.id) this.#callbacksById.delete(this.#idKeyOf(hook, options.id));
    } else {
      this.#subscribersByClass.delete(classOf(entry.subscriber), entry);
    }
    entry.releaseSignal?.();
  }

  /** Sets properties until a rollback. */
  #change<Target extends object>(target: Target, changes: Partial<Target>): void {
    const names = Object.keys(changes) as (keyof Target)[];
    const before = Object.fromEntries(names.map((name) => [name, target[name]]));
    Object.assign(target, changes);
    this.transaction.onRollback(() => Object.assign(target, before));
  }
}

function keyOf(kind: HookKind, hook: string, callback: Callback, priority: number): string {
  return `${kind} ${registrationKeyOf(hook, callback, priority)}`;
}
