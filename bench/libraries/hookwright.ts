import { EventManager, PluginAPI } from 'hookwright';
import type { Library } from './library.ts';

export function hookwright(create = (): PluginAPI => new PluginAPI()): Library<PluginAPI> {
  return {
    create,
    bind: (api, hook) => api.bindFilter(hook),
    addSubscribers(api, subscribers) {
      const manager = new EventManager(api);
      for (const subscriber of subscribers) manager.addSubscriber(subscriber);
    },
  };
}

export const plainLoop = hookwright(() => new PluginAPI({ compile: false }));

export const intercepted = hookwright(() => {
  const api = new PluginAPI();
  api.intercept((_call, next) => next());
  return api;
});

/** Every instance is inspected: for good or, with `stops`, for a first run only. */
export async function inspected({ stops }: { stops: boolean }): Promise<Library<PluginAPI>> {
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
