import { buildUniqueId, type Callback } from '../core/callback.ts';
import type { CallbackOrId } from '../core/registration.ts';
import { isString } from '../core/values.ts';
import type { Declaration } from '../declarations/declaration.ts';
import { Attachment } from './attachment.ts';
import type { HookEngine } from './engine.ts';

/** Something in a registry, which can be switched on and off. Both are safe to repeat. */
export interface Member {
  attach(): void;
  detach(): void;
  /** Lets go of its signal. */
  release?: (() => void) | undefined;
}

export class SubscriberMember implements Member {
  readonly #add: () => () => void;
  #undo: (() => void) | undefined;

  constructor(add: () => () => void) {
    this.#add = add;
  }

  attach(): void {
    this.#undo ??= this.#add();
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
  #attachment: Attachment | undefined;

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
    return !!this.#declaration.once && this.#attachment?.isOn() === false;
  }

  matches(hook: string, callback: CallbackOrId, priority: number): boolean {
    const own = this.#declaration;
    if (own.hook !== hook) return false;
    if (isString(callback)) return own.id === callback.slice(1);
    return own.priority === priority && buildUniqueId(callback) === buildUniqueId(this.#callback);
  }

  /** Takes new options, as a callback does that is added again. */
  update(declaration: Declaration): void {
    this.#attachment?.add(declaration);
    this.#declaration = declaration;
  }

  attach(): void {
    const attachment = new Attachment(this.#engine, this.#declaration, this.#callback);
    // If it is there already it is ours, or it is not ours to change.
    if (attachment.isForeign) return;
    attachment.add(this.#declaration);
    this.#attachment = attachment;
  }

  detach(): void {
    this.#attachment?.remove();
    this.#attachment = undefined;
  }
}
