import type { Engine } from '../core/engine.ts';
import type { Frame } from '../core/run/run-stack.ts';
import type { Run } from '../core/run/run.ts';
import { isObject } from '../validation/values.ts';

/** The engine's count of fatal errors when a value was last thrown as one, and by which hook. */
type Mark = { count: number; hook: string | undefined };

/** A run knows the fatal errors within it. It can last long, so it holds their marks weakly. */
type MarkedFrame = Frame & { marks?: WeakSet<Mark> };

/** A thrown string or number cannot be held weakly, so only the latest are remembered. */
const MAX_PRIMITIVES = 1000;

class FatalErrorLog {
  readonly #objects = new WeakMap<object, Mark>();
  readonly #primitives = new Map<unknown, Mark>();

  isFrom(run: Run, error: unknown, onlyIfReported = false): boolean {
    const { engine, frame, hook, fatalErrorsAtStart } = run;
    const mark = this.#find(error);
    if (!mark || mark.count <= fatalErrorsAtStart || (onlyIfReported && !mark.hook)) return false;
    // Whatever has happened during a synchronous run was within it.
    if (!frame || (frame as MarkedFrame).marks?.has(mark)) return true;
    // Without a context, a run may have fired the hook after an `await`, for all that we know.
    return !engine.stack.context && mark.hook !== hook.name;
  }

  note(error: unknown, latest: Mark): Mark {
    const mark = Object.assign(this.#find(error) ?? {}, latest);
    const primitives = this.#primitives;
    primitives.delete(error);
    if (isObject(error)) this.#objects.set(error, mark);
    else primitives.set(error, mark);
    if (primitives.size > MAX_PRIMITIVES) primitives.delete(primitives.keys().next().value);
    return mark;
  }

  #find(error: unknown): Mark | undefined {
    return isObject(error) ? this.#objects.get(error) : this.#primitives.get(error);
  }
}

/** Keeps enclosing runs from handing the error to `onError`. `run` is given if it has been there. */
export function markFatal(engine: Engine, error: unknown, run?: Run): unknown {
  const log = (engine.fatalErrors ??= new FatalErrorLog()) as FatalErrorLog;
  const mark = log.note(error, { count: ++engine.fatalErrorCount, hook: run?.hook.name });
  const frames: readonly MarkedFrame[] = run?.frame?.ancestors ?? engine.stack.running();
  for (const frame of frames) if (frame.stack) (frame.marks ??= new WeakSet()).add(mark);
  return error;
}
