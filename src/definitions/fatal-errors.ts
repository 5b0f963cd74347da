import type { Engine } from '../core/engine.ts';
import type { Run } from '../core/run/run.ts';
import { isObject } from '../validation/values.ts';

/** The last time that a value was thrown as a fatal error. */
interface Mark {
  /** The engine's count of them at that time. */
  readonly number: number;
  /** For a callback's failure, which `onError` has been given. */
  readonly hook: string | undefined;
}

/** A thrown string or number cannot be held weakly, so only the latest are remembered. */
const MAX_PRIMITIVES = 1000;

class FatalErrorLog {
  readonly #objects = new WeakMap<object, Mark>();
  readonly #primitives = new Map<unknown, Mark>();

  isFrom(run: Run, error: unknown, onlyIfReported = false): boolean {
    const { engine, frame, hook, fatalErrorsAtStart } = run;
    const mark = isObject(error) ? this.#objects.get(error) : this.#primitives.get(error);
    if (!mark || mark.number <= fatalErrorsAtStart || (onlyIfReported && !mark.hook)) return false;
    // Whatever has happened during a synchronous run was within it.
    if (!frame || frame.fatalErrors?.has(error)) return true;
    // Without a context, a run may have fired the hook after an `await`, for all that we know.
    return !engine.stack.context && mark.hook !== hook.name;
  }

  set(error: unknown, mark: Mark): void {
    if (isObject(error)) return void this.#objects.set(error, mark);
    const primitives = this.#primitives;
    primitives.delete(error);
    if (primitives.size === MAX_PRIMITIVES) primitives.delete(primitives.keys().next().value);
    primitives.set(error, mark);
  }
}

/**
 * Keeps the enclosing runs from handing the error to `onError`, and returns it. `run` is given for
 * a callback's failure, which has been there already.
 */
export function markFatal(engine: Engine, error: unknown, run?: Run): unknown {
  const log = (engine.fatalErrors ??= new FatalErrorLog()) as FatalErrorLog;
  log.set(error, { number: ++engine.fatalErrorCount, hook: run?.hook.name });
  for (const frame of run?.frame?.ancestors ?? engine.stack.running()) {
    if (frame.stack) (frame.fatalErrors ??= new Set()).add(error);
  }
  return error;
}
