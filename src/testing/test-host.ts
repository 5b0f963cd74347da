import type { HookDefinitions } from '../core/extensions.ts';
import type { HookMap, IfUnmapped } from '../core/hook-types.ts';
import { DEFINITIONS } from '../core/plugin-api-options.ts';
import { PluginAPI } from '../core/plugin-api.ts';
import type { Plugin } from '../plugins/plugin.ts';
import { Plugins } from '../plugins/plugins.ts';
import { Shortcodes } from '../shortcodes/shortcodes.ts';
import { EventManager } from '../subscribers/event-manager.ts';
import { validateOptions } from '../validation/assertions.ts';
import { ARRAY } from '../validation/rules.ts';
import type { Untyped } from '../validation/values.ts';

type AnyPlugin = Plugin<Untyped, Untyped>;

interface Options<Hooks extends HookMap, Given extends AnyPlugin[]> {
  /** The host's definitions. With them, the API is strict. */
  hooks?: HookDefinitions<Hooks> | undefined;
  /** Instances, or classes to be built when needed. */
  subscribers?: readonly object[] | undefined;
  /** They are activated in this order, each after those that it requires. */
  plugins?: readonly [...Given] | undefined;
}

// An alias that is not exported, so that tsc can spell it out in a user's declaration file.
type TestHost<Hooks extends HookMap> = {
  api: PluginAPI<Hooks>;
  eventManager: EventManager<PluginAPI<Hooks>>;
  shortcodes: Shortcodes;
  plugins: Plugins<Hooks>;
};

/** The hooks that these plugins define. As parameters, they are inferred as an intersection. */
type OwnHooksOf<Each> = (
  Each extends { hooks?: HookDefinitions<infer Own> | undefined }
    ? (own: IfUnmapped<Own, {}, HookMap extends Own ? {} : Own>) => void
    : never
) extends (all: infer All) => void
  ? All
  : never;

/** A new host with these subscribers and active plugins. It has no `onError` to hide a failure. */
export async function createTestHost<
  Hooks extends HookMap = Untyped,
  Given extends AnyPlugin[] = AnyPlugin[],
>(options: Options<Hooks, Given> = {}): Promise<TestHost<Hooks & OwnHooksOf<Given[number]>>> {
  const rules = { hooks: DEFINITIONS, subscribers: ARRAY, plugins: ARRAY };
  validateOptions(options, rules, { name: 'createTestHost' });
  const { hooks, subscribers = [], plugins: given = [] } = options;

  const api: PluginAPI = new PluginAPI({ hooks, strict: hooks !== undefined });
  const shortcodes = new Shortcodes(api);
  const eventManager = new EventManager(api, { shortcodes });
  const plugins = new Plugins(eventManager);
  // In this order, a subscriber may use a plugin's hooks, and sees the plugin start.
  for (const plugin of given) plugins.register(plugin);
  for (const subscriber of subscribers) eventManager.addSubscriber(subscriber);
  try {
    for (const { name } of given) await plugins.activate(name);
  } catch (error) {
    // The test gets no host, so it could not stop the timers and servers of those that started.
    await Promise.allSettled(given.map(({ name }) => plugins.deactivate(name, { cascade: true })));
    throw error;
  }
  return { api, eventManager, shortcodes, plugins };
}
