import type { Callback } from '../core/callback.ts';
import { check, FUNCTION, OBJECT, wrongCall } from '../core/checks.ts';
import { isFunction, type AnyFunction, type Untyped } from '../core/values.ts';
import type { Declaration } from '../declarations/declaration.ts';
import { classOf, type Class } from '../declarations/methods.ts';
import { lazily, standIn, type MethodHolder } from './stand-in.ts';

/** How a subscriber that was added as a class becomes an instance. */
export interface Construction {
  /** Gives the class, for a subscriber that is not even loaded yet. */
  load: (() => Class) | undefined;
  factory: (() => object) | undefined;
  resolve: ((Class: Class<Untyped>) => object) | undefined;
  built(instance: object): void;
}

/** A function that builds the class. Throws if there is no way. */
export function builderOf(Class: Untyped, { factory, resolve }: Construction): () => object {
  if (Class.addsItself)
    throw wrongCall('adds itself when it is built, so build it with new', Class);
  if (Class.length && !factory && !resolve) {
    throw wrongCall('its constructor takes arguments, so give a factory or resolve', Class);
  }
  return factory ?? (() => (resolve ? resolve(Class) : new Class()));
}

/** Says what to register for each of a subscriber's declarations. */
export class CallbackSource {
  /** The subscriber's class or, until that is loaded, its `load`. */
  Class: object;
  readonly #instance: MethodHolder;
  readonly #statics: MethodHolder;

  constructor(subscriber: object, construction: Construction) {
    const { load } = construction;
    const getClass = lazily(subscriber, () => {
      if (!load) return this.Class;
      const Class = load();
      check('what it returns', Class, FUNCTION, load);
      return (this.Class = Class);
    });
    const getInstance = lazily(subscriber, () => {
      const instance = builderOf(getClass(), construction)();
      check('the instance', instance, OBJECT, subscriber);
      construction.built(instance);
      return instance;
    });

    this.Class = classOf(subscriber);
    this.#instance = isFunction(subscriber) ? standIn(subscriber, getInstance) : () => subscriber;
    this.#statics = load ? standIn(load, getClass) : getClass;
  }

  callbackOf({ hook, method, isStatic }: Declaration): Callback {
    if (!method) return this.Class as AnyFunction;
    return [(isStatic ? this.#statics : this.#instance)(method, hook), method];
  }
}
