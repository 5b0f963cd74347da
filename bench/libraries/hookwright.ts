import { PluginAPI } from 'hookwright';
import type { Library } from '../library.ts';

export function hookwright(create = (): PluginAPI => new PluginAPI()): Library<PluginAPI> {
  return {
    create,
    bind: (api, hook) => api.bindFilter(hook),
    chain(api, hook, callbacks) {
      for (const callback of callbacks) api.addFilter(hook, callback);
      return (value) => api.applyFiltersAsync(hook, value);
    },
  };
}

export const plainLoop = hookwright(() => new PluginAPI({ compile: false }));

/** Every instance is inspected: for good or, with `stops`, for a first run only. */
export async function inspected(stops: boolean): Promise<Library<PluginAPI>> {
  const { inspect } = await import('hookwright/inspect');
  return hookwright(() => {
    const api = new PluginAPI();
    const inspector = inspect(api);
    api.addFilter('first', (value) => value);
    api.applyFilters('first', 0);
    if (stops) inspector.stop();
    return api;
  });
}
