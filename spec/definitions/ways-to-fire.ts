import { PluginAPI, type PluginAPIOptions } from '../../src/index.ts';
import { HotAPI } from '../support/hot-api.ts';

/** One way of making a synchronous run. */
export interface Way {
  createAPI(options: PluginAPIOptions): PluginAPI;
  applyFilters(api: PluginAPI, hook: string, ...args: unknown[]): unknown;
  doAction(api: PluginAPI, hook: string, ...args: unknown[]): void;
}

const cold: Way = {
  createAPI: (options) => new PluginAPI({ ...options, onDeprecated() {} }),
  applyFilters: (api, hook, ...args) => api.applyFilters(hook, ...args),
  doAction: (api, hook, ...args) => api.doAction(hook, ...args),
};

const WAYS: Record<string, Way> = {
  'on a cold hook': cold,
  'on a hot hook': { ...cold, createAPI: (options) => new HotAPI(options) },
  'on a hot hook with no generated code': {
    ...cold,
    createAPI: (options) => new HotAPI({ ...options, compile: false }),
  },
  'through a bound function': {
    ...cold,
    applyFilters: (api, hook, ...args) => api.bindFilter(hook)(...args),
    doAction: (api, hook, ...args) => api.bindAction(hook)(...args),
  },
  'through the RefArray form': {
    ...cold,
    applyFilters: (api, hook, ...args) => api.applyFiltersRefArray(hook, args),
    doAction: (api, hook, ...args) => api.doActionRefArray(hook, args),
  },
  'through the Deprecated form': {
    ...cold,
    applyFilters: (api, hook, ...args) => api.applyFiltersDeprecated(hook, args, '2.0'),
    doAction: (api, hook, ...args) => api.doActionDeprecated(hook, args, '2.0'),
  },
};

/** Runs a suite for each way of making a synchronous run. */
export function describeEachWay(title: string, suite: (way: Way) => void) {
  for (const [name, way] of Object.entries(WAYS)) describe(`${title} ${name}`, () => suite(way));
}
