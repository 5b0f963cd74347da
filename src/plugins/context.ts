import type { Methods } from '../core/callback.ts';
import { INTERNALS, setInternals } from '../core/internals.ts';
import { methodsOf } from '../declarations/methods.ts';
import type { Group } from '../ownership/group.ts';
import type { EventManager } from '../subscribers/event-manager.ts';
import { Registry } from '../subscribers/registry.ts';
import { scopeOf, type Scope } from '../subscribers/scope.ts';
import type { CheckedPlugin, PluginContext } from './plugin.ts';
import { Removals } from './removals.ts';
import { scopedAPIMethods } from './scoped-api.ts';
import { scopedManagerMethods } from './scoped-manager.ts';
import type { Version } from './version.ts';

/** Makes the objects through which a plugin acts, and gives its registry the listed subscribers. */
export function createContext(
  host: EventManager,
  { subscribers, callSite }: CheckedPlugin,
  plugin: Version,
  group: Group,
): Omit<PluginContext, 'signal'> {
  const { table } = scopeOf(host);
  const api = createView(host.api);
  const eventManager = createView(host);
  const scope: Scope = { table, manager: eventManager, group, plugin, rank: plugin.rank };
  // With no engine of its own, the `api` is a custom engine to a manager that the plugin makes.
  setInternals(api, undefined);
  setInternals(eventManager, scope);

  const registry = new Registry(eventManager);
  const contents = registry[INTERNALS];
  const removals = new Removals(table.engine!.store, contents.group, plugin);
  Object.assign(api, scopedAPIMethods(host.api, contents, removals));
  Object.assign(eventManager, { api }, scopedManagerMethods(contents, removals));
  for (const subscriber of subscribers) {
    contents.addSubscriber(subscriber, {}, { ...contents.scope, callSite });
  }
  return { api, eventManager, registry };
}

/** An object that forwards to the host. Methods get the host as `this`, for a subclass's state. */
function createView<Host extends object>(host: Host): Host {
  const view = Object.create(host);
  for (const name of methodsOf(host)) {
    const value = (...args: unknown[]): unknown => (host as Methods)[name]!(...args);
    Object.defineProperty(view, name, { value, writable: true, configurable: true });
  }
  return view;
}
