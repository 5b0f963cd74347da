import { MultiMap } from '../collections/multi-map.ts';
import type { Engine } from '../core/engine.ts';
import { onAbort } from '../core/on-abort.ts';
import type { Declaration } from '../declarations/declaration.ts';
import { assertSubscriber } from '../declarations/get-declarations.ts';
import { classOf, type Class } from '../declarations/methods.ts';
import { ledgerOf } from '../ownership/engine-ledger.ts';
import type { HookEngine } from '../ownership/hook-engine.ts';
import { nothingToUndo, type Ledger, type Undo } from '../ownership/ledger.ts';
import type { Shortcodes } from '../shortcodes/shortcodes.ts';
import { usageError } from '../validation/messages.ts';
import { isFunction, type Untyped } from '../validation/values.ts';
import { Addition, haveClaimed } from './addition.ts';
import { LazyClass } from './lazy-class.ts';
import type { Scope } from './scope.ts';
import type { SubscriberOptions } from './subscriber-options.ts';

/** The options of `new EventManager()`. */
export interface EventManagerOptions {
  /** Builds a class that was added as a subscriber. Default: `new Class()`. */
  resolve?: ((Class: Class<Untyped>) => object) | undefined;
  /** Where subscribers' shortcodes go. */
  shortcodes?: Shortcodes | undefined;
}

/** What an add is given beside the declarations. `load` is for a subscriber that is a loader. */
type AddOptions = Pick<SubscriberOptions, 'signal' | 'factory'> & { readonly load?: () => Class };
type MaybeAware = { setEventManager?(manager: object): void };

/** The subscribers of one manager, its registries and its plugins. */
export class SubscriberTable {
  readonly ledger: Ledger;
  /** Absent for a custom engine. */
  readonly engine: Engine | undefined;
  /** By their moments. An undo function holds only that, and so no subscriber that has gone. */
  readonly additions = new Map<number, Addition>();
  /** By the subscriber, its `LazyClass`, what that has loaded or built, and a loader's name. */
  readonly #byKey = new MultiMap<object | string, Addition>();
  /** Those of instances, by their class. */
  readonly #byClass = new MultiMap<object, Addition>();
  /** The facades keep a class's instance for as long as the class lives. */
  keptClasses: WeakMap<object, LazyClass> | undefined;
  /** Keeps time for a custom engine. */
  moment = 0;

  constructor(
    api: HookEngine,
    readonly options: EventManagerOptions,
  ) {
    [this.ledger, this.engine] = ledgerOf(api);
  }

  /** The calls that have added this subscriber or, given a class, any of exactly that class. */
  find(key: object): Addition[] {
    assertSubscriber(key);
    return [...this.#byKey.get(key), ...this.#byClass.get(key)];
  }

  has(key: object): boolean {
    assertSubscriber(key);
    return this.#byKey.get(key).size + this.#byClass.get(key).size > 0;
  }

  /** Attaches all of the declarations, or none. Returns a function that takes back just those. */
  add(subscriber: object, declarations: Declaration[], options: AddOptions, scope: Scope): Undo {
    const { signal, factory, load } = options;
    if (signal?.aborted) return nothingToUndo;
    if (!isFunction(subscriber)) {
      // The instance may be the one that its class would be given, and only building tells.
      for (const { lazy } of this.#staying(classOf(subscriber))) {
        if (lazy!.isUsed && lazy!.isInjected) lazy!.getReal();
      }
      return this.#attach(subscriber, declarations, scope, signal);
    }

    const lazy = this.lazyClassOf(classOf(subscriber), scope, load);
    const formerFactory = lazy.factory;
    try {
      if (!load && declarations.some(({ isStatic }) => !isStatic)) {
        if (factory) lazy.setFactory(factory);
        lazy.assertBuildable();
        this.ledger.sharing?.assertMayShare(subscriber.prototype, this.#staying(subscriber), scope);
        if (lazy.isInjected && this.#byClass.get(subscriber).size > 0) lazy.getReal();
      }
      return this.#attach(subscriber, declarations, scope, signal, lazy);
    } catch (error) {
      lazy.factory = formerFactory;
      throw error;
    }
  }

  /** Removes these methods, or all, whoever put them on their hooks. Says if anything went. */
  remove(additions: readonly Addition[], methods: readonly string[] | undefined): boolean {
    const removeOne = (addition: Addition): boolean => {
      const hasRemoved = addition.detach(methods, true) || !methods;
      if (hasRemoved && addition.claims.length === 0) this.end(addition);
      return hasRemoved;
    };
    return this.ledger.batch(() => additions.map(removeOne).includes(true));
  }

  /** Takes back what one call has added. */
  end(addition: Addition): void {
    this.additions.delete(addition.moment);
    this.#byClass.delete(classOf(addition.subscriber), addition);
    for (const key of addition.keys) this.#byKey.delete(key, addition);
    addition.stopListeningToSignal?.();
    this.ledger.batch(() => addition.detach());
    addition.scope.onEnd?.();
  }

  /** The one that this class has been added with, or else a new one. */
  lazyClassOf(Class: Class, scope: Scope, load?: () => Class): LazyClass {
    // As in generated wiring, a loader that has the class's name may well load that class.
    if (!load) for (const { lazy } of this.#staying(Class.name)) lazy!.statics!.getReal();
    const known = this.#staying(Class)[0]?.lazy ?? (!scope.plugin && this.keptClasses?.get(Class));
    if (known) return known;
    const lazy: LazyClass = new LazyClass(Class, load, this.options.resolve, (real, target) => {
      const own = [...this.#byKey.get(lazy)];
      const holders = [...this.#byKey.get(real)].filter((other) => other.lazy !== lazy);
      if (own.some(({ claims }) => claims.some((claim) => haveClaimed(holders, claim)))) {
        throw usageError('it is added twice, in two ways. Add it only once', { subject: real });
      }
      (this.ledger.standIns ??= new WeakMap()).set(real, target);
      for (const addition of own) this.#index(addition, real);
      if (!isFunction(real)) this.#introduce(real, holders, own[0]?.scope ?? scope);
    });
    return lazy;
  }

  #attach(
    subscriber: object,
    declarations: Declaration[],
    scope: Scope,
    signal?: AbortSignal,
    ofClass?: LazyClass,
  ): Undo {
    const { ledger } = this;
    const holders = ofClass ? this.#staying(subscriber) : [...this.#byKey.get(subscriber)];
    this.#introduce(subscriber, holders, scope);
    if (signal?.aborted) return nothingToUndo;

    const earlier = holders.filter(
      (each) => each.scope.group === scope.group && !ledger.isOutgoing?.(each),
    );
    // An instance that was built for its class has that class's callbacks.
    const lazy = ofClass ?? holders[0]?.lazy;
    const addition = new Addition(subscriber, lazy, scope, ++(this.engine?.store ?? this).moment);
    const undo = this.#endAt.bind(this, addition.moment);
    const attachAll = (): void => {
      for (const declaration of declarations) addition.attach(declaration, earlier);
      if (earlier.length > 0 && addition.claims.length === 0) return;
      // Arming a `once` callback again and again must not pile up additions.
      for (const each of earlier.slice(1)) {
        if (each.claims.every((claim) => !claim.registration && haveClaimed([addition], claim)))
          this.end(each);
      }
      this.additions.set(addition.moment, addition);
      const loaderName = lazy?.statics && classOf(subscriber).name;
      const keys = [subscriber, lazy, lazy?.real, loaderName];
      for (const key of keys) if (key) this.#index(addition, key);
      if (!ofClass) this.#byClass.add(classOf(subscriber), addition);
      addition.stopListeningToSignal = signal && onAbort(signal, undo);
    };
    ledger.allOrNone(attachAll, () => this.end(addition));
    return undo;
  }

  /** Hands a subscriber its manager, unless one of the `holders` has done that. */
  #introduce(subscriber: MaybeAware, holders: readonly Addition[], scope: Scope): void {
    if (holders.length === 0) subscriber.setEventManager?.(scope.manager);
    else this.ledger.sharing?.assertMayShare(subscriber, holders, scope);
  }

  #endAt(moment: number): void {
    const addition = this.additions.get(moment);
    if (addition) this.end(addition);
  }

  #index(addition: Addition, key: object | string): void {
    addition.keys.push(key);
    this.#byKey.add(key, addition);
  }

  /** An upgrade shares nothing with the version that it replaces, so a class is built anew. */
  #staying(key: object | string): Addition[] {
    return [...this.#byKey.get(key)].filter((each) => !this.ledger.isOutgoing?.(each));
  }
}
