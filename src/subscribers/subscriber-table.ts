import { MultiMap } from '../collections/multi-map.ts';
import type { Ledger } from '../ownership/ledger.ts';
import type { Scope } from '../ownership/scope.ts';
import { isFunction } from '../validation/values.ts';
import type { AddedSubscriber } from './added-subscriber.ts';

/** The subscribers of one manager, by what they were added as, by class and by instance. */
export class SubscriberTable {
  readonly #bySubscriber = new Map<object, AddedSubscriber>();
  readonly #byClass = new MultiMap<object, AddedSubscriber>();
  /** An instance that was built here stands for its class, for as long as that is added. */
  readonly #byInstance = new Map<object, AddedSubscriber>();
  readonly #ledger: Ledger;

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  get(subscriber: object): AddedSubscriber | undefined {
    return this.#bySubscriber.get(subscriber) ?? this.#byInstance.get(subscriber);
  }

  /** Whether `find` would find any. */
  has(subscriber: object): boolean {
    return this.get(subscriber) !== undefined || this.#byClass.get(subscriber).size > 0;
  }

  /** This subscriber or, given a class, every subscriber of exactly that class. */
  find(subscriber: object): AddedSubscriber[] {
    const added = this.get(subscriber);
    const ofClass = isFunction(subscriber) ? this.#byClass.get(subscriber) : [];
    return [...new Set([...(added ? [added] : []), ...ofClass])];
  }

  /** In the order added, which a rollback may have changed in the map. */
  all(): AddedSubscriber[] {
    return [...this.#bySubscriber.values()].sort((a, b) => a.id - b.id);
  }

  /** A subscriber is in the table exactly while it has a scope. */
  addScope(added: AddedSubscriber, scope: Scope): void {
    if (added.scopes.add(scope).size === 1) this.#index(added);
    this.#ledger.transaction.onRollback(() => this.deleteScope(added, scope));
  }

  deleteScope(added: AddedSubscriber, scope: Scope): void {
    added.scopes.delete(scope);
    if (added.scopes.size === 0) this.#unindex(added);
    this.#ledger.transaction.onRollback(() => this.addScope(added, scope));
  }

  reindex(added: AddedSubscriber, change: () => void): void {
    // A run in progress can still build a subscriber that has been removed.
    const isAdded = added.scopes.size > 0;
    if (isAdded) this.#unindex(added);
    change();
    if (isAdded) this.#index(added);
  }

  #index(added: AddedSubscriber): void {
    const { subscriber, Class, standIn, instance } = added;
    this.#bySubscriber.set(subscriber, added);
    this.#byClass.add(Class, added);
    if (!standIn) return;
    this.#ledger.standInsOfClass.add(Class, standIn.target);
    if (!instance) return;
    this.#byInstance.set(instance, added);
    this.#ledger.standInsOfInstance.add(instance, standIn.target);
  }

  #unindex(added: AddedSubscriber): void {
    const { subscriber, Class, standIn, instance } = added;
    this.#bySubscriber.delete(subscriber);
    this.#byClass.delete(Class, added);
    if (!standIn) return;
    this.#ledger.standInsOfClass.delete(Class, standIn.target);
    if (!instance) return;
    if (this.#byInstance.get(instance) === added) this.#byInstance.delete(instance);
    this.#ledger.standInsOfInstance.delete(instance, standIn.target);
  }
}
