import assert from 'node:assert/strict';
import { deferCalls, EventManager, PluginAPI, Plugins } from 'hookwright';
import { Actions, setDefaultEventManager } from 'hookwright/facades';
import { LIBRARIES, PEERS, type LibraryName } from '../libraries/index.ts';
import type { Engine } from '../libraries/library.ts';

/** A row in the table of memory. */
export interface MemoryWork {
  /** How many times the work is done. */
  count: number;
  /** Whether the figure is the share of one of those times, and not their total. */
  isPerItem?: boolean;
  /** Does the work, and returns what a program would still hold afterwards. */
  run(count: number): object | Promise<object>;
}

class Job {
  done(): void {}
  _save(_id: number): void {}
}

class Tax {
  static getFilters(): object {
    return { price: 'add' };
  }
  add(price: number): number {
    return price + 20;
  }
}

/** Switches a plugin with a subscriber, a callback and a cleanup on and off. */
async function togglePlugin(count: number): Promise<Plugins> {
  const manager = new EventManager();
  const plugins = new Plugins(manager);
  plugins.register({
    name: 'tax',
    subscribers: [Tax],
    setup({ registry }) {
      const fees = [5];
      registry.addFilter('price', (price: number) => price + fees[0]!);
      return () => void fees.pop();
    },
  });
  for (let i = 0; i < count; i++) {
    await plugins.activate('tax');
    assert.equal(manager.api.applyFilters('price', 100), 125);
    await plugins.deactivate('tax');
    assert.equal(manager.api.applyFilters('price', 100), 100);
  }
  return plugins;
}

function fireNames(engine: Engine, count: number): Engine {
  for (let i = 0; i < count; i++) assert.equal(engine.applyFilters(`option_${i}`, i), i);
  return engine;
}

function millionNames(library: LibraryName): [string, MemoryWork] {
  return [
    `a million names fired: ${library}`,
    { count: 1e6, run: async (count) => fireNames((await LIBRARIES[library]()).create(), count) },
  ];
}

export const MEMORY_WORKS: Record<string, MemoryWork> = {
  'an empty PluginAPI': {
    count: 2000,
    isPerItem: true,
    run: (count) => Array.from({ length: count }, () => new PluginAPI()),
  },

  ...Object.fromEntries(['hookwright' as const, ...PEERS].map(millionNames)),

  'a million names fired, then resetCounts()': {
    count: 1e6,
    run(count) {
      const api = new PluginAPI();
      fireNames(api, count);
      api.resetCounts();
      return api;
    },
  },

  'a callback added and removed on 100,000 names': {
    count: 100_000,
    run(count) {
      const api = new PluginAPI();
      const callback = (): void => {};
      for (let i = 0; i < count; i++) {
        api.addAction(`job_${i}`, callback);
        assert.equal(api.removeAction(`job_${i}`, callback), true);
      }
      return api;
    },
  },

  "a class's method added and removed by Actions on 50,000 names": {
    count: 50_000,
    run(count) {
      const manager = new EventManager();
      setDefaultEventManager(manager);
      for (let i = 0; i < count; i++) {
        Actions.add(`job_${i}`, [Job, 'done']);
        assert.equal(Actions.remove(`job_${i}`, [Job, 'done']), true);
      }
      manager.api.resetCounts();
      return manager;
    },
  },

  '50,000 deferred calls, each removed by removeAllActions': {
    count: 50_000,
    run(count) {
      const api = new PluginAPI();
      const later = deferCalls(new Job(), api);
      for (let i = 0; i < count; i++) {
        later.save(i);
        assert.equal(api.hasAction('init'), true);
        api.removeAllActions('init');
      }
      return [api, later];
    },
  },

  'a plugin toggled once': { count: 1, run: togglePlugin },
  'a plugin toggled 10,000 times': { count: 10_000, run: togglePlugin },
};
