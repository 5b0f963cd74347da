import { MultiMap } from '../collections/multi-map.ts';
import type { Engine } from '../core/engine.ts';
import { onAbort } from '../core/on-abort.ts';
import type { Declaration } from '../declarations/declaration.ts';
import { assertSubscriber } from '../declarations/get-declarations.ts';
import { classOf, type Class } from '../declarations/methods.ts';
import type { HookEngine } from '../ownership/hook-engine.ts';
import { ledgerOf } from '../ownership/ledger-of.ts';
import { nothingToUndo, type Ledger, type Undo } from '../ownership/ledger.ts';
import { show, usageError } from '../validation/messages.ts';
import { hasMethod, isFunction } from '../validation/values.ts';
import { Addition } from './addition.ts';
import { assertBuildable } from './build-instance.ts';
import { LazyClass } from './lazy-class.ts';
import type { Scope } from './scope.ts';
import type { EventManagerOptions, SubscriberOptions } from './subscriber-options.ts';

/** What an add is given beside the declarations. `load` is for a subscriber that is a loader. */
type AddOptions = Pick<SubscriberOptions, 'signal' | 'factory'> & { readonly load?: () => Class };

/** The subscribers of one manager, its registries and its plugins. */
export class SubscriberTable {
  readonly ledger: Ledger;
  /** Absent for a custom engine. */
  readonly engine: Engine | undefined;
  readonly additions = new Set<Addition>();
  /** By the subscriber, and by what it has loaded or built. */
  readonly #bySubscriber = new MultiMap<object, Addition>();
  /** Those of instances, by their class. */
  readonly #byClass = new MultiMap<object, Addition>();
  /** The facades keep a class's instance for as long as the class lives. */
  keptClasses: WeakMap<object, LazyClass> | undefined;

  constructor(
    api: HookEngine,
    readonly options: EventManagerOptions,
  ) {
    [this.ledger, this.engine] = ledgerOf(api);
  }

  /** The calls that have added this subscriber or, given a class, any of exactly that class. */
  find(key: object): Addition[] {
    assertSubscriber(key);
    return [...this.#bySubscriber.get(key), ...this.#byClass.get(key)];
  }

  /** Attaches all of the declarations, or none. Returns a function that takes back just those. */
  add(subscriber: object, declarations: Declaration[], options: AddOptions, scope: Scope): Undo {
    const { signal } = options;
    if (signal?.aborted) return nothingToUndo;
    const lazy = isFunction(subscriber)
      ? this.#prepareClass(subscriber as unknown as Class, declarations, options, scope)
      : this.#buildKinOf(subscriber);
    const holders = lazy ? this.#staying(subscriber) : [...this.#bySubscriber.get(subscriber)];
    introduce(subscriber, holders, scope);
    if (signal?.aborted) return nothingToUndo;

    const earlier = holders.filter(
      (other) => other.scope.group === scope.group && !this.ledger.isOutgoing?.(other),
    );
    const addition = new Addition(subscriber, lazy, scope);
    const undo = createUndo(addition.handle);
    this.ledger.allOrNone(() => {
      for (const declaration of declarations) addition.attach(declaration, earlier);
      if (earlier.length > 0 && addition.claims.length === 0) return;
      this.additions.add(addition);
      this.#index(addition, subscriber);
      if (lazy?.instance.real) this.#index(addition, lazy.instance.real);
      if (!lazy) this.#byClass.add(classOf(subscriber), addition);
      addition.stopListeningToSignal = signal && onAbort(signal, undo);
    }, undo);
    return undo;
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
    addition.handle.addition = undefined;
    this.additions.delete(addition);
    this.#byClass.delete(classOf(addition.subscriber), addition);
    for (const key of addition.keys) this.#bySubscriber.delete(key, addition);
    addition.stopListeningToSignal?.();
    this.ledger.batch(() => addition.detach());
  }

  /** The one that this class has been added with, or else a new one. */
  lazyClassOf(Class: Class, scope: Scope, load?: () => Class): LazyClass {
    const added = this.#staying(Class).find(({ subscriber }) => subscriber === Class);
    const known = added?.lazy ?? (scope.plugin ? undefined : this.keptClasses?.get(Class));
    if (known) return known;
    const lazy: LazyClass = new LazyClass(Class, load, this.options.resolve, ({ real, target }) => {
      const isOwn = (addition: Addition): boolean => addition.lazy === lazy;
      const own = this.find(Class).filter(isOwn);
      const holders = [...this.#bySubscriber.get(real!)].filter((other) => !isOwn(other));
      (this.ledger.standIns ??= new WeakMap()).set(real!, target);
      for (const addition of own) this.#index(addition, real!);
      if (!isFunction(real)) introduce(real!, holders, own[0]?.scope ?? scope);
      for (const addition of own) for (const claim of addition.claims) addition.onHooked(claim);
    });
    return lazy;
  }

  #prepareClass(
    Class: Class,
    declarations: Declaration[],
    options: AddOptions,
    scope: Scope,
  ): LazyClass {
    const { factory, load } = options;
    const lazy = this.lazyClassOf(Class, scope, load);
    if (load || declarations.every(({ isStatic }) => isStatic)) return lazy;
    if (factory && factory !== lazy.factory && (lazy.factory || lazy.instance.real)) {
      const where = { subject: Class, plugin: scope.plugin?.name };
      throw usageError('it is already added with another factory. Add an instance instead', where);
    }
    const builder = factory ?? lazy.factory ?? this.options.resolve;
    assertBuildable(Class, builder);
    assertMayShare(Class.prototype, this.#staying(Class), scope);
    lazy.factory ??= factory;
    // The class and an instance of it may turn out to be one object, and only building tells.
    if (builder && this.#byClass.get(Class).size > 0) lazy.instance.getReal();
    return lazy;
  }

  /** The same, for an instance that comes after its class. */
  #buildKinOf(instance: object): undefined {
    for (const { lazy } of this.#staying(classOf(instance))) {
      if (lazy!.instance.isUsed && (lazy!.factory ?? this.options.resolve))
        lazy!.instance.getReal();
    }
  }

  #index(addition: Addition, key: object): void {
    addition.keys.push(key);
    this.#bySubscriber.add(key, addition);
  }

  /** An upgrade shares nothing with the version that it replaces, so a class is built anew. */
  #staying(Class: object): Addition[] {
    return [...this.#bySubscriber.get(Class)].filter((each) => !this.ledger.isOutgoing?.(each));
  }
}

/** Hands a subscriber its manager, unless one of the `holders` has done that. */
function introduce(subscriber: object, holders: readonly Addition[], scope: Scope): void {
  assertMayShare(subscriber, holders, scope);
  if (holders.length > 0) return;
  (subscriber as { setEventManager?(manager: object): void }).setEventManager?.(scope.manager);
}

/** It holds only one manager, and a plugin's manager ends with that version. */
function assertMayShare(subscriber: object, holders: readonly Addition[], { plugin }: Scope): void {
  const holder = holders.find((other) => other.plugin !== plugin);
  if (!holder || !hasMethod(subscriber, 'setEventManager')) return;
  const name = holder.plugin?.name;
  const problem =
    name === plugin?.name
      ? 'the old version. List its class instead'
      : `${name ? `plugin ${show(name)}` : 'the host'}. Give each an instance of its own`;
  const where = { subject: subscriber, plugin: plugin?.name };
  throw usageError(`it has setEventManager(), and holds the manager of ${problem}`, where);
}

/** Made apart from `add`, so that a function that is kept holds no subscriber that has gone. */
function createUndo(handle: Addition['handle']): Undo {
  return () => handle.addition?.scope.table.end(handle.addition);
}
