import type { Engine } from '../core/engine.ts';
import type { Layer } from '../core/extensions.ts';
import { timeoutError } from '../definitions/errors.ts';
import { HookDefinition } from '../definitions/hook-definition.ts';
import { withTimeout } from '../definitions/timeout.ts';

export type Step = 'activate' | 'deactivate';

/** Fires `activate_<plugin>` or its twin. A failure on the first cannot be swallowed. */
export function fireLifecycleHook(
  engine: Engine,
  step: Step,
  plugin: string,
  defaultTimeout: number,
): Promise<unknown> {
  const hook = engine.table.getOrCreate(`${step}_${plugin}`);
  engine.assertMayFire(hook, 'action', true);
  const given = (hook.definition as HookDefinition | undefined)?.data;
  const timeout = given?.timeout ?? defaultTimeout;
  const critical = given?.critical || step === 'activate';
  const definition = new HookDefinition({ ...given, kind: 'action', timeout, critical });
  const run = definition.createRun(engine, hook, 'action', [], true);
  if (run.layers.length > 0) run.layers = [timeLimit(timeout), ...run.layers];
  return run.startAsync();
}

/** Here the limit also covers interceptors: one that hung would block all later lifecycle calls. */
function timeLimit(timeout: number): Layer {
  return {
    rank: 0,
    wrap({ hook }, { registration: { name, plugin } }, next) {
      const culprit = { hook: hook.name, callbackName: name, plugin };
      return withTimeout(timeout, () => timeoutError(timeout, culprit), next);
    },
  };
}
