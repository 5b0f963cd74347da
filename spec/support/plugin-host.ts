import {
  EventManager,
  PluginAPI,
  Plugins,
  Shortcodes,
  type PluginAPIOptions,
} from '../../src/index.ts';

type HostOptions = PluginAPIOptions & { timeout?: number };

/** A host whose `log` has each step of its `logging` plugins, in order. */
export function createHost({ timeout, ...apiOptions }: HostOptions = {}) {
  const api = new PluginAPI(apiOptions);
  const shortcodes = new Shortcodes(api);
  const manager = new EventManager(api, { shortcodes });
  const plugins = new Plugins(manager, { timeout });
  const log: string[] = [];
  return {
    api,
    shortcodes,
    manager,
    plugins,
    log,
    title: () => api.applyFilters('title', ''),
    active: () => plugins.list().flatMap(({ name, isActive }) => (isActive ? [name] : [])),

    /** Registers the plugins, and activates them in that order. */
    async start(...all) {
      for (const plugin of all) plugins.register(plugin);
      for (const { name } of all) await plugins.activate(name);
    },

    logging: (name, requires = []) => ({
      name,
      requires,
      setup({ api }) {
        log.push(`set up ${name}`);
        api.addAction(`activate_${name}`, () => log.push(`activate_${name}`));
        api.addAction(`deactivate_${name}`, () => log.push(`deactivate_${name}`));
        return () => log.push(`clean up ${name}`);
      },
    }),
  };
}

/** A plugin that appends a mark to the title. */
export function marking(name, mark = name, options = {}) {
  return { name, setup: ({ api }) => api.addFilter('title', (title) => title + mark, options) };
}

/** A promise, and the function that resolves it. */
export function createGate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { opened, open };
}

export const never = () => new Promise(() => {});

export const throwing = (error) => () => {
  throw error;
};
