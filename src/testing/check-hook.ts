import { engineOf } from '../core/engine.ts';
import type { PluginAPI } from '../core/plugin-api.ts';
import { assertHookName, assertValid } from '../validation/assertions.ts';
import type { Rule } from '../validation/rules.ts';
import { hasMethod } from '../validation/values.ts';

const API: Rule = {
  test: (api) => hasMethod(api, 'getCallbacks') && !!(api as PluginAPI).getCallbacks('all'),
  expected: "a real PluginAPI, such as an EventManager's api",
};

/**
 * Returns the name by which the hook runs. Throws for a stub of an API, and for a hook that a strict
 * one does not know: nothing would ever be seen there, so every negative assertion would pass.
 */
export function checkHook(api: PluginAPI, hook: string, caller: string): string {
  assertValid('api', api, API, { name: caller });
  assertHookName(hook);
  return engineOf(api)?.table.getOrCreate(hook).name ?? hook;
}
