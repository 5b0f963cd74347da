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
const bound: Way = {
  ...cold,
  applyFilters: (api, hook, ...args) => api.bindFilter(hook)(...args),
  doAction: (api, hook, ...args) => api.bindAction(hook)(...args),
};
const createHotAPI: Way['createAPI'] = (options) => new HotAPI({ ...options, onDeprecated() {} });

const WAYS: Record<string, Way> = {
  'on a cold hook': cold,
  'on a hot hook': { ...cold, createAPI: createHotAPI },
  'on a hot hook with no generated code': {
    ...cold,
    createAPI: (options) => createHotAPI({ ...options, compile: false }),
  },
  'through a bound function': bound,
  'through a bound function on a hot hook': { ...bound, createAPI: createHotAPI },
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

/** Runs a suite of async runs twice, with the class of API that it is to use. */
export function describeColdAndHot(
  title: string,
  suite: (API: new (options?: PluginAPIOptions) => PluginAPI) => void,
) {
  describe(`${title} on a cold hook`, () => suite(PluginAPI));
  describe(`${title} on a hot hook`, () => suite(HotAPI));
}
