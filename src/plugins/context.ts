import type { Methods } from '../core/callback.ts';
import { INTERNALS, setInternals } from '../core/internals.ts';
import { methodsOf } from '../declarations/methods.ts';
import type { EventManager } from '../subscribers/event-manager.ts';
import { Registry } from '../subscribers/registry.ts';
import { scopeOf } from '../subscribers/scope.ts';
import type { Activation } from './activation.ts';
import type { PluginContext } from './plugin.ts';
import { Removals } from './removals.ts';
import { scopedAPIMethods } from './scoped-api.ts';
import { scopedManagerMethods } from './scoped-manager.ts';
import { SHARING } from './sharing.ts';

/** Makes the objects through which a plugin acts, and gives its registry the listed subscribers. */
export function createContext(host: EventManager, activation: Activation): PluginContext {
  const { table } = scopeOf(host);
  const { group, rank, plugin, signal } = activation;
  table.ledger.sharing = SHARING;
  const api = createView(host.api);
  const eventManager = createView(host);
  // With no engine of its own, the `api` is a custom engine to a manager that the plugin makes.
  setInternals(api, undefined);
  setInternals(eventManager, { table, manager: eventManager, group, plugin: activation, rank });

  const registry = new Registry(eventManager);
  const contents = registry[INTERNALS];
  const removals = new Removals(table.engine!.store, activation);
  Object.assign(api, scopedAPIMethods(host.api, contents, removals));
  Object.assign(eventManager, { api }, scopedManagerMethods(contents, removals));
  const scope = { ...contents.scope, callSite: plugin.callSite };
  for (const subscriber of plugin.subscribers) contents.addSubscriber(subscriber, {}, scope);
  return { api, eventManager, registry, signal };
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
