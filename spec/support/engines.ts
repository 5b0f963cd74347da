import { createHooks } from '@wordpress/hooks';
import { PluginAPI } from '../../src/index.ts';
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

/** Runs a suite on each engine that subscribers can live on. `engine` is new for each test. */
export function describeOnEngines(title: string, suite: (engine: Engine) => void) {
  for (const [name, create] of Object.entries(ENGINES)) {
    describe(`${title} on ${name}`, () => {
      const engine = create();
      beforeEach(() => Object.assign(engine, create()));
      suite(engine);
    });
  }
}
