import assert from 'node:assert/strict';
import { PluginAPI, Plugins, type Plugin } from 'hookwright';
import { createIncrements, type Growth } from './work.ts';

/** Plugins that each add one callback to the same filter. */
function createPlugins(size: number): Plugin[] {
  return createIncrements(size).map((increment, index) => ({
    name: `plugin-${index}`,
    setup: ({ api }) => void api.addFilter('count', increment),
  }));
}

export const PLUGIN_GROWTHS: Record<string, Growth> = {
  'plugins: register, activate and deactivate'(size) {
    const api = new PluginAPI();
    const plugins = new Plugins(api);
    const list = createPlugins(size);
    return async () => {
      for (const plugin of list) plugins.register(plugin);
      for (const { name } of list) await plugins.activate(name);
      assert.equal(api.applyFilters('count', 0), size);
      for (const { name } of list) await plugins.deactivate(name);
      assert.equal(api.hasFilter('count'), false);
    };
  },

  'plugins: a chain of requirements, on and off'(size) {
    const api = new PluginAPI();
    const plugins = new Plugins(api);
    const chain = createPlugins(size).map((plugin, index, all) => ({
      ...plugin,
      requires: index === 0 ? [] : [all[index - 1]!.name],
    }));
    return async () => {
      for (const plugin of chain) plugins.register(plugin);
      await plugins.activate(chain.at(-1)!.name);
      assert.equal(api.applyFilters('count', 0), size);
      await plugins.deactivate(chain[0]!.name, { cascade: true });
      assert.equal(api.hasFilter('count'), false);
    };
  },
};
