import assert from 'node:assert/strict';
import { EventManager, PluginAPI, type CallbackOptions } from 'hookwright';

/** Adds so many callbacks, runs them and removes them. Returns how many ran. */
type Growth = (size: number) => number;

function withCallbacks(optionsOf: (index: number) => CallbackOptions): Growth {
  return (size) => {
    const api = new PluginAPI();
    const callbacks = Array.from({ length: size }, () => (count: number) => count + 1);
    callbacks.forEach((callback, index) => api.addFilter('count', callback, optionsOf(index)));
    const count = api.applyFilters('count', 0);
    callbacks.forEach((callback, index) =>
      api.removeFilter('count', callback, optionsOf(index).priority),
    );
    assert.equal(api.hasFilter('count'), false);
    return count;
  };
}

class Counter {
  static getFilters(): object {
    return { count: 'increase' };
  }
  increase(count: number): number {
    return count + 1;
  }
}

export const GROWTHS: Record<string, Growth> = {
  'at one priority': withCallbacks(() => ({})),
  'at falling priorities': withCallbacks((index) => ({ priority: -index })),
  'once, a priority each': withCallbacks((index) => ({ priority: index, once: true })),
  'as subscribers': (size) => {
    const manager = new EventManager();
    const counters = Array.from({ length: size }, () => new Counter());
    for (const counter of counters) manager.addSubscriber(counter);
    const count = manager.api.applyFilters('count', 0);
    for (const counter of counters) manager.removeSubscriber(counter);
    assert.equal(manager.api.hasFilter('count'), false);
    return count;
  },
};
