// Most runs are a row of calls that go well. The quick paths make those: the loops in
// `quick-run.ts` and `value-route.ts`, and generated code. They know no other rule. At an error, a
// promise that needs watching or a change of the callbacks, they hand the rest over to a `Run`. As a
// change counts only from the next priority on, they may put off noticing it until then.
import type { CallbackList } from '../callback-list.ts';
import type { Contract } from '../contract.ts';
import type { Hook, HookKind } from '../hook-table.ts';
import type { Schedule } from '../schedule.ts';
import type { Interceptor, RunContext } from './context.ts';
import { Cursor } from './cursor.ts';
import type { AsyncFrame } from './run-stack.ts';
import { Run } from './run.ts';
import { finishSync } from './sync-run.ts';

/** A hook's callbacks at one moment. It serves every run until they change. */
export interface Plan {
  readonly context: RunContext;
  readonly hook: string;
  readonly contract: Contract | undefined;
  readonly list: CallbackList;
  readonly version: number;
  readonly calls: Schedule;
  /** Whether a quick path can serve it. */
  readonly isQuick: boolean;
  /** Once its async runs are hot. */
  stretch: Stretch | undefined;
}

/** Generated code for the async runs of one kind and count of arguments. */
export interface Stretch {
  readonly kind: HookKind;
  readonly argumentCount: number;
  /**
   * Makes the calls after the one at `progress.index`, until the run may have to wait, the
   * callbacks have changed or none is left. Returns the last one's result.
   */
  makeCalls(progress: Progress, args: unknown[]): unknown;
}

export function createPlan(
  context: RunContext,
  { name, contract }: Hook,
  list: CallbackList,
): Plan {
  const calls = list.schedule();
  const isQuick =
    calls.length > 0 &&
    (contract?.allowsQuickRuns ?? true) &&
    !calls.some((call) => call.options.once);
  return {
    context,
    hook: name,
    contract,
    list,
    version: list.version,
    calls,
    isQuick,
    stretch: undefined,
  };
}

/** Whether a synchronous run must do something about a promise that a callback returns. */
export function mustCheckPromises({ context, contract }: Plan, kind: HookKind): boolean {
  return (kind === 'action' && context.onError !== undefined) || !!contract?.refusesPromises(false);
}

/** How far a quick path has got. */
export interface Progress {
  readonly plan: Plan;
  readonly kind: HookKind;
  readonly args: unknown[];
  /** That of the last call that was made. */
  index: number;
  readonly fatalErrorsAtStart: number;
  readonly interceptors?: readonly Interceptor[];
}

/** A `Run` that goes on where the quick path has stopped. */
export function resumeRun(progress: Progress, frame?: AsyncFrame): Run {
  const { plan, kind, args, index, fatalErrorsAtStart, interceptors = [] } = progress;
  const run = new Run(plan.context, plan.hook, kind, args, plan.contract, frame);
  run.resumeAt(
    new Cursor(plan.list, plan.calls, plan.version, index + 1),
    fatalErrorsAtStart,
    interceptors,
  );
  return run;
}

/**
 * Finishes a synchronous run whose last call returned `outcome` or, if it `hasFailed`, threw it.
 */
export function handOver(progress: Progress, outcome: unknown, hasFailed: boolean): unknown {
  const run = resumeRun(progress);
  const call = progress.plan.calls[progress.index]!;
  const refusal = hasFailed
    ? undefined
    : run.contract?.refusePromise(run, call.registration, outcome);
  if (hasFailed || refusal) void run.fail(call, refusal ?? outcome);
  else run.succeed(call, outcome);
  return finishSync(run);
}
