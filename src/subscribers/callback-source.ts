import type { Callback } from '../core/callback.ts';
import { check, FUNCTION, OBJECT, wrongCall } from '../core/checks.ts';
import { isFunction, type AnyFunction, type Untyped } from '../core/values.ts';
import type { Declaration } from '../declarations/declaration.ts';
import { classOf, type Class } from '../declarations/methods.ts';
import { lazily, standIn, type MethodHolder } from './stand-in.ts';

/** How a subscriber that was added as a class becomes an instance. */
export interface Construction {
  /** Gives the class, for a subscriber that is not even loaded yet. */
  readonly load: (() => Class) | undefined;
  factory: (() => object) | undefined;
  readonly resolve: ((Class: Class<Untyped>) => object) | undefined;
  readonly built: (instance: object) => void;
}

/** Throws if there is no way to build the class. */
export function checkBuildable(Class: Untyped, { factory, resolve }: Construction): void {
  if (Class.addsItself)
    throw wrongCall('adds itself when it is built, so build it with new', Class);
  if (Class.length && !factory && !resolve) {
    throw wrongCall('its constructor takes arguments, so give a factory or resolve', Class);
  }
}

function build(Class: Class, construction: Construction): object {
  checkBuildable(Class, construction);
  const { factory, resolve } = construction;
  const instance = factory ? factory() : resolve ? resolve(Class) : new Class();
  check('the instance', instance, OBJECT, Class);
  if (instance instanceof Promise) throw wrongCall('it must be built at once, not promised', Class);
  return instance;
}

/** Says what to register for each of a subscriber's declarations. */
export class CallbackSource {
  /** The subscriber's class or, until that is loaded, its `load`. */
  Class: Class;
  readonly #instance: MethodHolder;
  readonly #statics: MethodHolder;

  constructor(subscriber: object, construction: Construction) {
    const { load, built } = construction;
    const ownerOf = (): Class => this.Class;
    const getClass = load ? lazily(load, () => this.#load(load)) : ownerOf;
    const getInstance = lazily(subscriber, () => build(getClass(), construction), built);

    this.Class = classOf(subscriber);
    this.#instance = isFunction(subscriber) ? standIn(ownerOf, getInstance) : () => subscriber;
    this.#statics = load ? standIn(ownerOf, getClass) : ownerOf;
  }

  callbackOf({ hook, method, isStatic }: Declaration): Callback {
    if (!method) return this.Class as unknown as AnyFunction;
    return [(isStatic ? this.#statics : this.#instance)(method, hook), method];
  }

  #load(load: () => Class): Class {
    const Class = load();
    check('what it returns', Class, FUNCTION, load);
    return (this.Class = Class);
  }
}
