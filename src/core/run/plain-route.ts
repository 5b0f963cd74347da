import { compileIfHot } from '../../compiler/compile.ts';
import { isPromise, isThenable } from '../../validation/values.ts';
import type { HookKind, HookRecord } from '../hook-table.ts';
import { createResume, createRun } from './run.ts';

/**
 * Every synchronous run that has something to do begins here, until its hook is hot. If a watcher
 * or a definition has a say, a `Run` makes it. Otherwise this makes the calls that go well, as
 * generated code does. Having no `Run` until one does not saves a third of the time.
 */
export function runPlainly(hook: HookRecord, kind: HookKind, ...args: unknown[]): unknown {
  const { engine, list, definition } = hook;
  const { stack, fatalErrorCount } = engine;
  engine.assertMayFire(hook, kind, false);
  // Most runs have no callback, and then a layer has nothing to wrap.
  const isWatched = engine.isWatched && (list || engine.onAll || engine.observer);
  if (isWatched || definition?.isPlain(false) === false) {
    return createRun(definition, engine, hook, kind, args, false).start();
  }
  const isFilter = kind === 'filter';
  const depth = list ? stack.enter(hook) : 0;
  if (isFilter) hook.filterCount++;
  else hook.actionCount++;
  if (!list) return args[0];
  compileIfHot(hook, kind, args.length, false);

  const { schedule } = list;
  const { calls, version } = schedule;
  let index = 0;
  let outcome: unknown;
  let hasFailed = false;
  try {
    for (; index < calls.length; index++) {
      const { registration, options } = calls[index]!;
      if (options.once) engine.store.spend(registration);
      outcome = registration.call(args, options.acceptedArgs);
      if (list.version !== version) break;
      if (typeof outcome === 'object') {
        list.hasObjectResults = true;
        if (definition ? isThenable(outcome) : isPromise(outcome)) break;
      }
      if (isFilter) args[0] = outcome;
    }
  } catch (error) {
    outcome = error;
    hasFailed = true;
  }
  stack.depth = depth;
  if (index === calls.length) return args[0];
  const resume = createResume(hook, definition, list, schedule, kind);
  return resume(index, fatalErrorCount, hasFailed, outcome, ...args);
}
