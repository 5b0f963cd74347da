// The quick path for the most common kind of hot filter, where no code can be generated. See
// `hand-over.ts`.
import type { HookKind, Route } from '../hook-table.ts';
import { handOver, mustCheckPromises, type Plan } from './hand-over.ts';

/**
 * Whether a run only passes a value from each callback to the next. A `defineFilter` hook does not:
 * it must also refuse promises.
 */
export function passesValueOnly(plan: Plan, kind: HookKind): boolean {
  return (
    kind === 'filter' &&
    !mustCheckPromises(plan, kind) &&
    plan.calls.every((call) => call.options.acceptedArgs === 1)
  );
}

/**
 * A whole synchronous run of such a filter. It builds no array of arguments and asks one question
 * after each call, which takes a quarter less time than `runQuickly`.
 */
export function createValueRoute(plan: Plan): Route {
  const { stack, fatalErrors } = plan.context;
  const snapshot = {
    list: plan.list,
    version: plan.version,
    registrations: plan.calls.map((call) => call.registration),
  };

  return (hook, kind, value, ...otherArgs) => {
    hook.filterCount++;
    // Read into locals, since V8 would fetch a closure's variables again after every call.
    const { list, version, registrations } = snapshot;
    const fatalErrorsAtStart = fatalErrors.count;
    const depth = stack.enter(hook);
    let index = 0;
    let outcome: unknown;
    let hasFailed = false;
    try {
      try {
        for (;;) {
          outcome = registrations[index]!.invokeWithOne(value);
          if (list.version !== version) break;
          if (++index === registrations.length) return outcome;
          value = outcome;
        }
      } catch (error) {
        outcome = error;
        hasFailed = true;
      }
      const args = [value, ...otherArgs];
      return handOver({ plan, kind, args, index, fatalErrorsAtStart }, outcome, hasFailed);
    } finally {
      stack.depth = depth;
    }
  };
}
