import { INTERNALS } from '../core/internals.ts';
import type { PluginAPI } from '../core/plugin-api.ts';
import { assertHookName, assertValid } from '../validation/assertions.ts';
import type { Rule } from '../validation/rules.ts';
import { hasMethod } from '../validation/values.ts';

const API: Rule = {
  test: (api) => hasMethod(api, 'getCallbacks') && INTERNALS in (api as object),
  expected: "a real PluginAPI, such as an EventManager's api",
};

/**
 * Returns the name by which the hook runs. Throws for a stub of an API, and for a hook that a strict
 * one does not know: nothing would ever be seen there, so every negative assertion would pass.
 */
export function checkHook(api: PluginAPI, hook: string, caller: string): string {
  assertValid('api', api, API, { name: caller });
  assertHookName(hook);
  // A plugin's `api` has no engine of its own, and its prototype is the host's API.
  const { table } = api[INTERNALS] ?? (Object.getPrototypeOf(api) as PluginAPI)[INTERNALS];
  const record = table.find(hook);
  // An optional callback may be on a hook that is not defined.
  if (!record.list) table.assertDefined(record);
  return record.name;
}
