import { MultiMap } from '../collections/multi-map.ts';
import type { Engine } from '../core/engine.ts';
import { onAbort } from '../core/on-abort.ts';
import type { Declaration } from '../declarations/declaration.ts';
import { assertSubscriber } from '../declarations/get-declarations.ts';
import { classOf, type Class } from '../declarations/methods.ts';
import { allOrNone, nothingToUndo, type Ledger, type Undo } from '../ownership/claim.ts';
import type { HookEngine } from '../ownership/hook-engine.ts';
import { enginesOf, ledgerOf } from '../ownership/ledger.ts';
import { show, usageError } from '../validation/messages.ts';
import { hasMethod, isFunction } from '../validation/values.ts';
import { Addition } from './addition.ts';
import { LazyClass } from './lazy-class.ts';
import type { Scope } from './scope.ts';
import type { StandIn } from './stand-in.ts';
import type { EventManagerOptions, SubscriberOptions } from './subscriber-options.ts';

/** What an add is given beside the declarations. */
export interface AddOptions extends Pick<SubscriberOptions, 'signal' | 'factory'> {
  /** If the subscriber is a loader: gives its class. */
  readonly load?: () => Class;
}

/** The subscribers of one manager, its registries and its plugins. */
export class SubscriberTable {
  readonly ledger: Ledger;
  /** Absent for a custom engine. */
  readonly engine: Engine | undefined;
  readonly options: EventManagerOptions;
  readonly additions = new Set<Addition>();
  readonly #byKey = new MultiMap<object, Addition>();
  /** The classes that a `factory` or `resolve` is yet to build, and their additions. */
  readonly #injected = new MultiMap<object, Addition>();
  /** The facades keep a class's instance for as long as the class lives. */
  #keptClasses: WeakMap<object, LazyClass> | undefined;

  constructor(api: HookEngine, options: EventManagerOptions) {
    this.ledger = ledgerOf(api);
    this.engine = enginesOf(api)?.action;
    this.options = options;
  }

  has(key: object): boolean {
    assertSubscriber(key);
    return this.#byKey.get(key).size > 0;
  }

  /** The calls that have added this subscriber or, given a class, any of exactly that class. */
  find(key: object): Addition[] {
    return this.has(key) ? [...this.#byKey.get(key)] : [];
  }

  /** Attaches all of the declarations, or none. Returns a function that takes back just those. */
  add(subscriber: object, declarations: Declaration[], options: AddOptions, scope: Scope): Undo {
    const { signal } = options;
    if (signal?.aborted) return nothingToUndo;
    const lazy = isFunction(subscriber)
      ? this.#prepareClass(subscriber as unknown as Class, declarations, options, scope)
      : this.#prepareInstance(subscriber, scope);
    const real = lazy?.instance.real;
    // The container's instance has been added as such, so that is what its callbacks go by.
    if (real && this.#isAddedAsInstance(real) && !this.#isInUse(lazy)) {
      return this.add(real, declarations, options, scope);
    }
    if (signal?.aborted) return nothingToUndo;

    const earlier = this.#staying(subscriber).filter(
      (other) => other.subscriber === subscriber && other.scope.group === scope.group,
    );
    const addition = new Addition(subscriber, lazy, scope);
    const undo = createUndo(addition.handle);
    const attach = (): void => {
      for (const declaration of declarations) addition.attach(declaration, earlier);
      if (earlier.length > 0 && addition.isEmpty) return;
      if (lazy) lazy.factory ??= options.factory;
      this.#list(addition);
      addition.stopListeningToSignal = signal && onAbort(signal, undo);
    };
    allOrNone(this.ledger, attach, undo);
    return undo;
  }

  /** Removes these methods, or all, whoever put them on their hooks. Says if anything went. */
  remove(additions: readonly Addition[], methods: readonly string[] | undefined): boolean {
    const removeOne = (addition: Addition): boolean => {
      const hasRemoved = addition.detach(methods, true) || !methods;
      if (hasRemoved && addition.isEmpty) this.end(addition);
      return hasRemoved;
    };
    return this.ledger.batch(() => additions.map(removeOne).includes(true));
  }

  /** Takes back what one call has added. */
  end(addition: Addition): void {
    addition.handle.addition = undefined;
    this.additions.delete(addition);
    this.#injected.delete(addition.subscriber, addition);
    for (const key of addition.keys) this.#byKey.delete(key, addition);
    addition.stopListeningToSignal?.();
    this.ledger.batch(() => addition.detach());
  }

  /** For the facades, which add a class's methods one by one. */
  keepClass(Class: Class, scope: Scope): LazyClass {
    const lazy = this.#findClass(Class, scope) ?? this.#createClass(Class, scope);
    (this.#keptClasses ??= new WeakMap()).set(Class, lazy);
    return lazy;
  }

  #prepareInstance(instance: object, scope: Scope): undefined {
    // A class and an instance of it may turn out to be one object, and only building tells.
    for (const other of this.#injected.get(classOf(instance))) {
      if (!this.ledger.isOutgoing(other)) other.lazy!.instance.getReal();
    }
    this.#introduce(instance, this.find(instance), scope);
  }

  #prepareClass(
    Class: Class,
    declarations: readonly Declaration[],
    { factory, load }: AddOptions,
    scope: Scope,
  ): LazyClass {
    const kin = this.#staying(Class);
    const others = kin.filter(({ subscriber }) => subscriber === Class);
    const lazy = this.#findClass(Class, scope) ?? this.#createClass(Class, scope, load);
    if (declarations.some(({ isStatic }) => !isStatic)) {
      lazy.assertBuildableBy(factory, { subject: Class, plugin: scope.plugin?.name });
      assertMayShare(Class.prototype, others, scope);
      if (others.length === 0) lazy.factory ??= factory;
      // As for an instance that comes after its class.
      if (lazy.builder && kin.some((other) => !other.lazy)) lazy.instance.getReal();
    }
    this.#introduce(Class, others, scope);
    return lazy;
  }

  #findClass(Class: Class, { plugin }: Scope): LazyClass | undefined {
    const added = this.#staying(Class).find(({ subscriber }) => subscriber === Class);
    return added?.lazy ?? (plugin ? undefined : this.#keptClasses?.get(Class));
  }

  #createClass(Class: Class, scope: Scope, load?: () => Class): LazyClass {
    const onMade = (lazy: LazyClass, made: StandIn): void => this.#adopt(lazy, made, scope);
    return new LazyClass(Class, { resolve: this.options.resolve, load, onMade });
  }

  /** A class has been loaded, or its instance built. */
  #adopt(lazy: LazyClass, { real, target }: StandIn, firstScope: Scope): void {
    const additions = this.find(lazy.subscriber).filter((addition) => addition.lazy === lazy);
    const holders = this.find(real!).filter((other) => other.lazy !== lazy);
    this.ledger.noteBuilt(real!, target);
    for (const addition of additions) this.#index(addition, real!);
    if (target === lazy.instance.target) {
      this.#introduce(real!, holders, additions[0]?.scope ?? firstScope);
      for (const addition of additions) this.#injected.delete(lazy.subscriber, addition);
    }
    for (const { claims } of additions) {
      for (const { registration } of claims) lazy.bypassStandIn(registration);
    }
  }

  /** Hands a subscriber its manager, unless one of the `holders` has done that. */
  #introduce(subscriber: object, holders: readonly Addition[], scope: Scope): void {
    if (!hasMethod(subscriber, 'setEventManager')) return;
    assertMayShare(subscriber, holders, scope);
    if (holders.length > 0) return;
    (subscriber as { setEventManager(manager: object): void }).setEventManager(scope.manager);
  }

  #list(addition: Addition): void {
    const { subscriber, lazy } = addition;
    this.additions.add(addition);
    this.#index(addition, subscriber);
    this.#index(addition, lazy?.Class ?? classOf(subscriber));
    if (lazy?.instance.real) this.#index(addition, lazy.instance.real);
    else if (lazy?.builder && lazy.instance.isUsed) this.#injected.add(subscriber, addition);
  }

  #index(addition: Addition, key: object): void {
    addition.keys.push(key);
    this.#byKey.add(key, addition);
  }

  /** An upgrade shares nothing with the version that it replaces, so a class is built anew. */
  #staying(key: object): Addition[] {
    return this.find(key).filter((addition) => !this.ledger.isOutgoing(addition));
  }

  #isAddedAsInstance(instance: object): boolean {
    return this.#staying(instance).some(({ subscriber }) => subscriber === instance);
  }

  #isInUse(lazy: LazyClass): boolean {
    return this.find(lazy.subscriber).some((addition) => addition.lazy === lazy);
  }
}

/** It holds only one manager, and a plugin's manager ends with that version. */
function assertMayShare(subscriber: object, holders: readonly Addition[], scope: Scope): void {
  const holder = holders.find(({ plugin }) => plugin !== scope.plugin);
  if (!holder || !hasMethod(subscriber, 'setEventManager')) return;
  const name = holder.plugin?.name;
  const problem =
    name === scope.plugin?.name
      ? 'the old version. List its class, so that each version gets an instance of its own'
      : `${name === undefined ? 'the host' : `plugin ${show(name)}`}. Give each an instance of its own`;
  throw usageError(`it has setEventManager(), and holds the manager of ${problem}`, {
    subject: subscriber,
    plugin: scope.plugin?.name,
  });
}

/** Made apart from `add`, so that a function that is kept holds no subscriber that has gone. */
function createUndo(handle: Addition['handle']): Undo {
  return () => handle.addition?.scope.table.end(handle.addition);
}
