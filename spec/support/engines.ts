import { createHooks } from '@wordpress/hooks';
import { PluginAPI, type Callback, type CallbackOptions } from '../../src/index.ts';
import { fromWordPressHooks, type WordPressBridge } from '../../src/wordpress/index.ts';

export interface Engine {
  /** What the manager is given. */
  api: WordPressBridge;
  doAction(hook: string, ...args: unknown[]): unknown;
  applyFilters(hook: string, ...args: unknown[]): unknown;
}

const ENGINES: Record<string, () => Engine> = {
  PluginAPI() {
    const api = new PluginAPI();
    return { api, doAction: api.doAction.bind(api), applyFilters: api.applyFilters.bind(api) };
  },
  '@wordpress/hooks'() {
    const hooks = createHooks();
    return {
      api: fromWordPressHooks(hooks),
      doAction: hooks.doAction,
      applyFilters: hooks.applyFilters,
    };
  },
};

/** An engine as a user might write one: its six methods and no more. It ignores `signal`. */
export function createCustomEngine(): Engine {
  const inner = new PluginAPI();
  const add = (
    hook: string,
    callback: Callback,
    options?: number | CallbackOptions,
    count?: number,
  ) =>
    typeof options === 'object'
      ? inner.addFilter(hook, callback as never, { ...options, signal: undefined })
      : inner.addFilter(hook, callback as never, options, count);
  const remove = inner.removeFilter.bind(inner);
  const has = inner.hasFilter.bind(inner);
  return {
    api: {
      addAction: add,
      addFilter: add,
      removeAction: remove,
      removeFilter: remove,
      hasAction: has,
      hasFilter: has,
    },
    doAction: inner.doAction.bind(inner),
    applyFilters: inner.applyFilters.bind(inner),
  };
}

/** Runs a suite on each engine that comes with the package. `engine` is new for each test. */
export function describeOnEngines(title: string, suite: (engine: Engine) => void) {
  describeOn(ENGINES, title, suite);
}

/** The same, and also on a custom engine. */
export function describeOnAnyEngine(title: string, suite: (engine: Engine) => void) {
  describeOn({ ...ENGINES, 'a custom engine': createCustomEngine }, title, suite);
}

function describeOn(engines: typeof ENGINES, title: string, suite: (engine: Engine) => void) {
  for (const [name, create] of Object.entries(engines)) {
    describe(`${title} on ${name}`, () => {
      const engine = create();
      beforeEach(() => Object.assign(engine, create()));
      suite(engine);
    });
  }
}
