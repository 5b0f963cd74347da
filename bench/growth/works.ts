import assert from 'node:assert/strict';
import { createHooks } from '@wordpress/hooks';
import { EventManager, PluginAPI, Registry, type CallbackOptions } from 'hookwright';
import { fromWordPressHooks } from 'hookwright/wordpress';
import { ORDERING_GROWTHS } from './ordering.ts';
import { PLUGIN_GROWTHS } from './plugins.ts';
import { createIncrements, type Growth, type Increment } from './work.ts';

type Tally = { calls: number };
type Listener = (tally: Tally) => void;

class Counter {
  static getFilters(): object {
    return { count: 'increase' };
  }
  increase(count: number): number {
    return count + 1;
  }
}

function createClasses(size: number): (typeof Counter)[] {
  return Array.from({ length: size }, () => class extends Counter {});
}

function createListeners(size: number): Listener[] {
  return Array.from({ length: size }, () => (tally) => ++tally.calls);
}

function countCalls(hooks: { doAction(hook: string, tally: Tally): unknown }): number {
  const tally = { calls: 0 };
  hooks.doAction('save', tally);
  return tally.calls;
}

function addRunAndRemove(
  optionsOf: (index: number) => CallbackOptions,
  createCallbacks = createIncrements,
): Growth {
  return (size) => {
    const api = new PluginAPI();
    const callbacks = createCallbacks(size);
    return () => {
      callbacks.forEach((callback, index) => api.addFilter('count', callback, optionsOf(index)));
      assert.equal(api.applyFilters('count', 0), size);
      callbacks.forEach((callback, index) =>
        api.removeFilter('count', callback, optionsOf(index).priority),
      );
      assert.equal(api.hasFilter('count'), false);
    };
  };
}

export const GROWTHS: Record<string, Growth> = {
  'add, run and remove at one priority': addRunAndRemove(() => ({})),
  'add, run and remove at falling priorities': addRunAndRemove((index) => ({ priority: -index })),
  'add and run once, a priority each': addRunAndRemove((priority) => ({ priority, once: true })),
  'add, run and remove one function at many priorities': addRunAndRemove(
    (priority) => ({ priority }),
    (size) => Array<Increment>(size).fill((count) => count + 1),
  ),

  'add, run and remove as subscribers'(size) {
    const manager = new EventManager();
    const counters = Array.from({ length: size }, () => new Counter());
    return () => {
      for (const counter of counters) manager.addSubscriber(counter);
      assert.equal(manager.api.applyFilters('count', 0), size);
      for (const counter of counters) manager.removeSubscriber(counter);
      assert.equal(manager.api.hasFilter('count'), false);
    };
  },

  'add from inside each callback of a run'(size) {
    const api = new PluginAPI();
    for (const [index, next] of createIncrements(size).entries()) {
      const addNext = (count: number): number => {
        api.addFilter('count', next, 2 * index + 1);
        return count;
      };
      api.addFilter('count', addNext, 2 * index);
    }
    return () => assert.equal(api.applyFilters('count', 0), size);
  },

  'hasAction, beside an object with two methods'(size) {
    const api = new PluginAPI();
    const object = { first(): void {}, second(): void {} };
    api.addAction('save', [object, 'first']);
    api.addAction('save', [object, 'second']);
    const listeners = createListeners(size);
    for (const listener of listeners) api.addAction('save', listener);
    return () => {
      for (const listener of listeners) assert.equal(api.hasAction('save', listener), 10);
    };
  },

  'hasSubscriber(Class), then addSubscriber'(size) {
    const manager = new EventManager();
    const classes = createClasses(size);
    return () => {
      for (const Class of classes) if (!manager.hasSubscriber(Class)) manager.addSubscriber(Class);
      assert.equal(manager.getSubscribers().length, size);
    };
  },

  'removeSubscriber(Class)'(size) {
    const manager = new EventManager();
    const classes = createClasses(size);
    for (const Class of classes) manager.addSubscriber(Class);
    return () => {
      for (const Class of classes) assert.equal(manager.removeSubscriber(Class), true);
      assert.equal(manager.api.hasFilter('count'), false);
    };
  },

  'registry.addAction'(size) {
    const manager = new EventManager();
    const registry = new Registry(manager);
    const listeners = createListeners(size);
    return () => {
      for (const listener of listeners) registry.addAction('save', listener);
      assert.equal(countCalls(manager.api), size);
    };
  },

  'addAction through the bridge'(size) {
    const hooks = createHooks();
    const bridge = fromWordPressHooks(hooks);
    const listeners = createListeners(size);
    return () => {
      for (const listener of listeners) bridge.addAction('save', listener);
      assert.equal(countCalls(hooks), size);
    };
  },

  'addAction on @wordpress/hooks, without the bridge'(size) {
    const hooks = createHooks();
    const listeners = createListeners(size);
    return () => {
      listeners.forEach((listener, index) => hooks.addAction('save', `bench/n${index}`, listener));
      assert.equal(countCalls(hooks), size);
    };
  },

  ...ORDERING_GROWTHS,
  ...PLUGIN_GROWTHS,
};
