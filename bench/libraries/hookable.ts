import { HookableCore } from 'hookable';
import type { Engine, PageCallback } from '../../spec/recordings/front-page.ts';
import { toFunction, Unanswering, type Library } from '../library.ts';

/** hookable passes no value along, so its users hand each callback an object to change. */
type Box = { value: number | undefined };
type Held = { callback: PageCallback; priority: number; fn: (box: Box) => void };

/** `HookableCore` is the faster of its two classes. It has no priorities, so they are kept here. */
class Hookable extends Unanswering implements Engine {
  readonly hooks = new HookableCore();
  readonly #held = new Map<string, Held[]>();

  addFilter(hook: string, callback: PageCallback, priority: number): void {
    const held = this.#held.get(hook) ?? [];
    if (held.some((each) => each.callback === callback && each.priority === priority)) return;
    const run = toFunction(callback);
    const fn = (box: Box): void => {
      box.value = run(box.value!);
    };
    const later = held.filter((each) => each.priority > priority);
    const added = { callback, priority, fn };
    for (const each of later) this.hooks.removeHook(hook, each.fn);
    for (const each of [added, ...later]) this.hooks.hook(hook, each.fn);
    held.splice(held.length - later.length, 0, added);
    this.#held.set(hook, held);
  }

  removeFilter(hook: string, callback: PageCallback, priority: number): void {
    const held = this.#held.get(hook) ?? [];
    const index = held.findIndex(
      (each) => each.callback === callback && each.priority === priority,
    );
    if (index >= 0) this.hooks.removeHook(hook, held.splice(index, 1)[0]!.fn);
  }

  removeAllFilters(hook: string): void {
    for (const { fn } of this.#held.get(hook)?.splice(0) ?? []) this.hooks.removeHook(hook, fn);
  }

  applyFilters(hook: string, value?: number, ...args: number[]): unknown {
    const box: Box = { value };
    void this.hooks.callHook(hook, box, ...args);
    return box.value;
  }

  doAction(hook: string, ...args: number[]): void {
    this.applyFilters(hook, ...args);
  }
}

export const hookable: Library<Hookable> = {
  create: () => new Hookable(),
  chain({ hooks }, hook, callbacks) {
    for (const callback of callbacks) {
      hooks.hook(hook, async (box: Box) => {
        box.value = await callback(box.value!);
      });
    }
    return async (value) => {
      const box: Box = { value };
      await hooks.callHook(hook, box);
      return box.value;
    };
  },
};
