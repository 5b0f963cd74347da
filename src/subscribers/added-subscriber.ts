import type { Callback } from '../core/callback.ts';
import type { Declaration } from '../declarations/declaration.ts';
import { classOf, type Class } from '../declarations/methods.ts';
import type { Scope, ScopeSubscriber } from '../ownership/scope.ts';
import { isFunction, type AnyFunction } from '../validation/values.ts';
import { buildInstance, loadClass, type Builders } from './build-instance.ts';
import { StandIn } from './stand-in.ts';

/** What an added subscriber needs of its manager. */
export interface ManagerServices {
  readonly resolve: Builders['resolve'];
  /**
   * Calls `change`, which sets the subscriber's class or instance, and finds it by those hereafter.
   */
  reindex(added: AddedSubscriber, change: () => void): void;
  /** Hands the manager to a new instance. */
  introduce(instance: object): void;
}

/** Keeps a class's instance for the next time that it is added, as the facades do. */
export interface InstanceCache {
  instance?: object;
}

/** A subscriber while it is on a manager: the objects behind its callbacks, and its claims. */
export class AddedSubscriber implements ScopeSubscriber {
  /** What was passed to `addSubscriber`, or the loader of `addLazySubscriber`. */
  readonly subscriber: object;
  readonly id: number;
  /** One for each call that added something. The subscriber is added until the last has ended. */
  readonly scopes = new Set<Scope>();
  /** Its class or, until that is loaded, its loader. */
  Class: Class;
  /**
   * For a subscriber that was added as a class: what holds the instance's place, and the instance.
   */
  readonly standIn: StandIn | undefined;
  instance: object | undefined;
  factory: (() => object) | undefined;
  instanceCache: InstanceCache | undefined;
  readonly #classStandIn: StandIn | undefined;
  readonly #services: ManagerServices;

  constructor(subscriber: object, id: number, isLoader: boolean, services: ManagerServices) {
    this.subscriber = subscriber;
    this.id = id;
    this.Class = classOf(subscriber);
    this.#services = services;
    if (!isFunction(subscriber)) return;

    const getClass = (): Class => this.Class;
    this.standIn = new StandIn({
      getClass,
      create: () => this.#build(),
      created: (instance) => this.#adopt(instance),
    });
    if (!isLoader) return;
    this.#classStandIn = new StandIn({
      getClass,
      create: () => loadClass(subscriber as () => Class),
      created: (Class) => {
        services.reindex(this, () => (this.Class = Class as Class));
        this.#bypassStandIns();
      },
    });
  }

  /** What to register for one of its declarations. */
  callbackOf({ hook, method, isStatic }: Declaration): Callback {
    if (method === '') return this.Class as unknown as AnyFunction;
    const target = isStatic
      ? (this.#classStandIn?.withMethod(method, hook) ?? this.Class)
      : (this.standIn?.withMethod(method, hook) ?? this.subscriber);
    return [target, method];
  }

  receiverOf(target: object): object | undefined {
    if (target === this.standIn?.target) return this.instance;
    return target === this.#classStandIn?.target ? this.#classStandIn.real : undefined;
  }

  #build(): object {
    this.#classStandIn?.getReal();
    const builders = { factory: this.factory, resolve: this.#services.resolve };
    const instance = this.instanceCache?.instance ?? buildInstance(this.Class, builders);
    if (this.instanceCache) this.instanceCache.instance = instance;
    return instance;
  }

  #adopt(instance: object): void {
    const services = this.#services;
    services.reindex(this, () => (this.instance = instance));
    try {
      services.introduce(instance);
    } catch (error) {
      services.reindex(this, () => (this.instance = undefined));
      throw error;
    } finally {
      this.#bypassStandIns();
    }
  }

  /** A call through a stand-in takes twenty times as long as one that V8 can inline. */
  #bypassStandIns(): void {
    for (const scope of this.scopes) scope.bypassStandIns();
  }
}
