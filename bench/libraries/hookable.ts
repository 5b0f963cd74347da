import { HookableCore } from 'hookable';
import type { PageCallback } from '../../spec/recordings/front-page.ts';
import { toFunction, Unanswering, type Engine, type Library } from './library.ts';

/** hookable passes no value along, so its users hand each callback an object to change. */
type Box = { value: number | undefined };
type Registration = { callback: PageCallback; priority: number; fn: (...args: number[]) => void };

/** `HookableCore` is the faster of its two classes. It has no priorities, so they are kept here. */
class Hookable extends Unanswering implements Engine {
  readonly hooks = new HookableCore();
  readonly #registrations = new Map<string, Registration[]>();

  addFilter(hook: string, callback: PageCallback, priority: number): void {
    const registrations = this.#registrations.get(hook) ?? [];
    if (registrations.some((each) => each.callback === callback && each.priority === priority))
      return;
    const later = registrations.filter((each) => each.priority > priority);
    const added = { callback, priority, fn: toFunction(callback) };
    for (const each of later) this.hooks.removeHook(hook, each.fn);
    for (const each of [added, ...later]) this.hooks.hook(hook, each.fn);
    registrations.splice(registrations.length - later.length, 0, added);
    this.#registrations.set(hook, registrations);
  }

  removeFilter(hook: string, callback: PageCallback, priority: number): void {
    const registrations = this.#registrations.get(hook) ?? [];
    const index = registrations.findIndex(
      (each) => each.callback === callback && each.priority === priority,
    );
    if (index >= 0) this.hooks.removeHook(hook, registrations.splice(index, 1)[0]!.fn);
  }

  removeAllFilters(hook: string): void {
    for (const { fn } of this.#registrations.get(hook)?.splice(0) ?? [])
      this.hooks.removeHook(hook, fn);
  }

  applyFilters(hook: string, value?: number, ...args: number[]): unknown {
    const box: Box = { value };
    void this.hooks.callHook(hook, box, ...args);
    return box.value;
  }

  applyFiltersAsync(hook: string, value: number): Promise<unknown> {
    const box: Box = { value };
    return Promise.resolve(this.hooks.callHook(hook, box)).then(() => box.value);
  }

  doAction(hook: string, ...args: number[]): void {
    this.applyFilters(hook, ...args);
  }
}

export const hookable: Library = { create: () => new Hookable(), usesBox: true };
