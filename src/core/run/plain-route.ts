import { compileIfHot } from '../../compiler/compile.ts';
import { isPromise, isThenable } from '../../validation/values.ts';
import type { HookKind, HookRecord } from '../hook-table.ts';
import { createResume, createRun } from './run.ts';

/** Makes any synchronous run. It takes a `Run` if a watcher or a definition has a say. */
export function runPlainly(hook: HookRecord, kind: HookKind, ...args: unknown[]): unknown {
  const { engine, list, definition } = hook;
  engine.assertMayFire(hook, kind, false);
  // Most runs have no callback, and then a layer has nothing to wrap.
  const isWatched = engine.isWatched && (list || engine.onAll || engine.observer);
  if (isWatched || definition?.isPlain(false) === false) {
    return createRun(definition, engine, hook, kind, args, false).start();
  }
  if (list) return runQuickly(hook, kind, ...args);
  if (kind === 'filter') hook.filterCount++;
  else hook.actionCount++;
  return args[0];
}

/**
 * Makes the calls that go well, as generated code does. Having no `Run` until one does not saves a
 * third of the time.
 */
export function runQuickly(hook: HookRecord, kind: HookKind, ...args: unknown[]): unknown {
  const { engine, definition } = hook;
  const { stack, fatalErrorCount } = engine;
  const list = hook.list!;
  const { schedule } = list;
  const { calls, version } = schedule;
  const isFilter = kind === 'filter';
  const depth = stack.enter(hook);
  if (isFilter) hook.filterCount++;
  else hook.actionCount++;
  if (engine.mayCompile) compileIfHot(hook, kind, args.length, false);
  // Keeping a filter's value out of `args` saves a seventh.
  let value = args[0];
  let index = 0;
  let outcome: unknown;
  let hasFailed = false;
  try {
    for (; index < calls.length; index++) {
      const { registration, options } = calls[index]!;
      if (options.once) engine.store.spend(registration);
      if (isFilter && options.acceptedArgs === 1) {
        outcome = registration.callWith(value);
      } else {
        if (isFilter) args[0] = value;
        outcome = registration.call(args, options.acceptedArgs);
      }
      if (list.version !== version) break;
      if (typeof outcome === 'object') {
        list.hasObjectResults = true;
        if (definition ? isThenable(outcome) : isPromise(outcome)) break;
      }
      value = outcome;
    }
  } catch (error) {
    outcome = error;
    hasFailed = true;
  }
  stack.depth = depth;
  if (index === calls.length) return value;
  if (isFilter) args[0] = value;
  const resume = createResume(hook, definition, list, schedule, kind);
  return resume(index, fatalErrorCount, hasFailed, outcome, ...args);
}
