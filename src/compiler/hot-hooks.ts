// Decides when a hook runs as generated code, with a call site for each callback that V8 can
// inline.
import type { Hook, HookKind } from '../core/hook-table.ts';
import type { Plan } from '../core/run/hand-over.ts';
import { generateRoute } from './generate-route.ts';
import { generateStretch } from './generate-stretch.ts';

/** Below about this many runs, generating code costs more than it saves. */
export const HOT_RUNS = 200;
/** Past this many callbacks times arguments V8 no longer optimizes the code, so none is made. */
const MAX_SIZE = 1000;

/** Counts a plain run. Returns whether that has made the hook hot. */
export function countTowardsHot(hook: Hook): boolean {
  if (++hook.steadyRuns < HOT_RUNS * hook.compileBackoff) return false;
  // Each compilation doubles the wait, so that a hook that keeps changing soon stops paying for
  // code that it then throws away.
  hook.compileBackoff *= 2;
  return true;
}

/** Gives the hook generated code for runs like this one. Throws if the runtime forbids that. */
export function compile(
  hook: Hook,
  plan: Plan,
  kind: HookKind,
  argumentCount: number,
  isAsync: boolean,
): void {
  if (plan.calls.length * (argumentCount + 1) > MAX_SIZE) return;
  if (isAsync) plan.stretch = generateStretch(plan, kind, argumentCount);
  else hook[`${kind}Route`] = generateRoute(hook, plan, kind, argumentCount);
}
