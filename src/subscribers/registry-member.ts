import { buildUniqueId, type Callback } from '../core/callback.ts';
import type { CallbackOrId } from '../core/registration.ts';
import { isString } from '../core/values.ts';
import type { Declaration } from '../declarations/declaration.ts';
import type { HookEngine } from './engine.ts';
import type { EventManager, SubscriberOptions } from './event-manager.ts';

/** Something in a registry, which can be switched on and off. Both are safe to repeat. */
export interface Member {
  attach(): void;
  detach(): void;
  /** Lets go of its signal. */
  release?: (() => void) | undefined;
}

export class SubscriberMember implements Member {
  readonly #manager: EventManager<HookEngine>;
  readonly #subscriber: object;
  readonly #options: SubscriberOptions;
  #undo: (() => void) | undefined;

  constructor(manager: EventManager<HookEngine>, subscriber: object, options: SubscriberOptions) {
    this.#manager = manager;
    this.#subscriber = subscriber;
    this.#options = options;
  }

  attach(): void {
    if (this.#undo && this.#manager.hasSubscriber(this.#subscriber)) return;
    this.#undo = this.#manager.addSubscriber(this.#subscriber, this.#options);
  }

  detach(): void {
    this.#undo?.();
    this.#undo = undefined;
  }
}

export class CallbackMember implements Member {
  release: (() => void) | undefined;
  #declaration: Declaration;
  readonly #engine: HookEngine;
  readonly #callback: Callback;
  /**
   * Set while attached. An engine lets go of a callback's signal when the callback is removed or
   * added anew, so aborting it never takes away what other code has added since.
   */
  #controller: AbortController | undefined;

  constructor(engine: HookEngine, declaration: Declaration, callback: Callback) {
    this.#engine = engine;
    this.#declaration = declaration;
    this.#callback = callback;
  }

  get declaration(): Declaration {
    return this.#declaration;
  }

  /** Whether it is a `once` callback that has had its call. */
  get isSpent(): boolean {
    return !!this.#declaration.once && !!this.#controller && !this.#isOn();
  }

  matches(hook: string, callback: CallbackOrId, priority: number): boolean {
    const own = this.#declaration;
    if (own.hook !== hook) return false;
    if (isString(callback)) return own.id === callback.slice(1);
    return own.priority === priority && buildUniqueId(callback) === buildUniqueId(this.#callback);
  }

  /** Takes new options, as a callback does that is added again. */
  update(declaration: Declaration): void {
    if (this.#controller) this.#add(declaration);
    this.#declaration = declaration;
  }

  attach(): void {
    // If it is there already it is ours, or it is not ours to change.
    if (!this.#isOn()) this.#add(this.#declaration);
  }

  detach(): void {
    this.#controller?.abort();
    this.#controller = undefined;
  }

  #isOn(): boolean {
    const { kind, hook, priority } = this.#declaration;
    return !!this.#engine[kind === 'action' ? 'hasAction' : 'hasFilter'](
      hook,
      this.#callback,
      priority,
    );
  }

  #add({ kind, hook, priority, acceptedArgs, id, once }: Declaration): void {
    const controller = new AbortController();
    const options = { priority, acceptedArgs, id, once, signal: controller.signal };
    this.#engine[kind === 'action' ? 'addAction' : 'addFilter'](hook, this.#callback, options);
    this.#controller = controller;
  }
}
