import type { HookMap } from '../core/hook-types.ts';
import type { PluginAPI } from '../core/plugin-api.ts';
import type { Untyped } from '../validation/values.ts';
import type { EventManager } from './event-manager.ts';

/** A subscriber that is given its manager, to fire hooks on its `api` or to add subscribers. */
export interface EventManagerAware<Hooks extends HookMap = Untyped> {
  setEventManager(eventManager: EventManager<PluginAPI<Hooks>>): void;
}
