import type { Engine } from '../core/engine.ts';
import type { Layer } from '../core/extensions.ts';
import { timeoutError } from '../definitions/errors.ts';
import { HookDefinition } from '../definitions/hook-definition.ts';
import { withTimeout } from '../definitions/timeout.ts';

/** Fires `activate_<plugin>` or its twin. A definition's timeout wins over `limit`. */
export function fireLifecycleHook(engine: Engine, name: string, limit: number): Promise<unknown> {
  const hook = engine.table.getOrCreate(name);
  engine.assertMayFire(hook, 'action', true);
  const given = (hook.definition as HookDefinition | undefined)?.data;
  const timeout = given?.timeout ?? limit;
  const critical = given?.critical || name.startsWith('activate_');
  const definition = new HookDefinition({ ...given, kind: 'action', timeout, critical });
  const run = definition.createRun(engine, hook, 'action', [], true);
  // Here the limit also covers interceptors: one that hung would block all later lifecycle calls.
  const wrap: Layer['wrap'] = (_run, { registration: { name, plugin } }, next) => {
    const culprit = { hook: hook.name, callbackName: name, plugin };
    return withTimeout(timeout, () => timeoutError(timeout, culprit), next);
  };
  if (run.layers.length > 0) run.layers = [{ rank: 0, wrap }, ...run.layers];
  return run.startAsync();
}
