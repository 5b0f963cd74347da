import { EventManager, REAL_MANAGER } from '../subscribers/event-manager.ts';
import { assertValid } from '../validation/assertions.ts';
import type { Rule } from '../validation/rules.ts';
import { hasMethod, propertyOf } from '../validation/values.ts';

/** A plugin may bundle its own copy of this version, and must still find the same manager. */
const KEY: unique symbol = Symbol.for('hookwright.defaultEventManager');
const globals = globalThis as { [KEY]?: EventManager };

const FIRING_MANAGER: Rule = {
  test: (manager) =>
    REAL_MANAGER.test(manager) && hasMethod(propertyOf(manager, 'api'), 'doAction'),
  expected: 'an EventManager of this version, on a PluginAPI',
};

/** The manager behind `Actions` and `Filters`. It is made when first needed. */
export function getDefaultEventManager(): EventManager {
  const manager = (globals[KEY] ??= new EventManager());
  assertValid('the default manager', manager, REAL_MANAGER);
  return manager;
}

/** Puts another manager behind `Actions` and `Filters`. What was added stays on the old one. */
export function setDefaultEventManager(eventManager: EventManager): void {
  assertValid('eventManager', eventManager, FIRING_MANAGER);
  globals[KEY] = eventManager;
}
