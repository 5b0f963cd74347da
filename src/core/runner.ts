import type { Call, CallbackList, Level } from './callback-list.ts';
import { copyCallback, invoke, type Callback } from './callback.ts';
import { warm } from './compile.ts';
import { HookTable, type Hook, type HookKind } from './hook-table.ts';
import type { Registration } from './registration.ts';
import { DepthError, RunStack, type AsyncContext, type Run } from './run-stack.ts';
import { isFunction, type Untyped } from './values.ts';

/** Where a callback failed. */
export interface ErrorContext {
  kind: HookKind;
  hook: string;
  callback: Callback;
  priority: number;
}

/** Hears a callback's error in place of the caller. It may rethrow. */
export type ErrorHandler = (error: unknown, context: ErrorContext) => void;

/** The options of `PluginAPI` that bear on a run. */
export interface RunOptions {
  /** Hears a callback's error in place of the caller; the run goes on with the value it had. */
  onError?: ErrorHandler | undefined;
  /** How deep runs may nest before an error names the repeating hooks. Default: 500. */
  maxDepth?: number | undefined;
  /** A `new AsyncLocalStorage()`, to keep `current`, `doing` and `maxDepth` across `await`. */
  asyncContext?: AsyncContext | undefined;
  /** Lets hot hooks run as generated code. Default: on, except where `document` exists. */
  compile?: boolean | undefined;
}

/** The plain loop: runs a hook's callbacks by WordPress's rules. A filter's value is `args[0]`. */
export class Runner {
  readonly table = new HookTable(this.run.bind(this));
  readonly stack: RunStack;
  readonly onError: ErrorHandler | undefined;
  #mayCompile: boolean;

  constructor({ onError, maxDepth = 500, asyncContext, compile }: RunOptions) {
    this.stack = new RunStack(maxDepth, asyncContext);
    this.onError = onError;
    // A page's Content Security Policy reports even a caught attempt to generate code.
    this.#mayCompile = compile ?? typeof document === 'undefined';
  }

  run(hook: Hook, kind: HookKind, ...args: unknown[]): unknown {
    const run: Run = { hook: hook.name, kind };
    const { observer, all } = this.table;
    const { depth } = this.stack;
    if (this.#mayCompile && !all && !observer) this.#mayCompile = warm(this, hook, kind, args);
    observer?.started(run, args, this.stack);
    try {
      if (all || hook.list) this.stack.enter(run);
      if (all) this.resume(run, all, [run.hook, ...args], undefined, true);
      // A callback on `all` may have changed the table, so the hook is then looked up again.
      const list = (all ? this.table.find(run.hook) : hook)?.list;
      return list ? this.resume(run, list, args) : args[0];
    } finally {
      this.stack.depth = depth;
      observer?.finished(run);
    }
  }

  /** Runs a list's callbacks: those after the level that is `done`, or all. */
  resume(run: Run, list: CallbackList, args: unknown[], done?: Level, isOnAll?: boolean): unknown {
    for (let level = list.after(done); level; level = list.after(level)) {
      for (const call of level.calls) {
        if (call.once && !list.admit(call.registration)) continue;
        try {
          const result = this.#call(run, call, args, isOnAll);
          if (run.kind === 'filter' && !isOnAll) args[0] = result;
          else if (this.onError) this.settle(result, run, call.registration);
        } catch (error) {
          this.report(error, run, call.registration);
        }
      }
    }
    return args[0];
  }

  async runAsync(hook: string, kind: HookKind, args: unknown[]): Promise<unknown> {
    this.table.open(hook)[kind]++;
    const { observer } = this.table;
    const run = this.stack.start(hook, kind);
    observer?.started(run, args, this.stack);
    try {
      for (const isOnAll of [true, false]) {
        const list = this.table.find(isOnAll ? 'all' : hook)?.list;
        if (!list) continue;
        const given = isOnAll ? [hook, ...args] : args;
        for (let level = list.after(); level; level = list.after(level)) {
          for (const call of level.calls) {
            // Unlike a synchronous run, this one skips what was removed while it waited.
            if (!call.registration.key || !list.admit(call.registration)) continue;
            try {
              const result = await this.stack.within(run, () =>
                this.#call(run, call, given, isOnAll),
              );
              if (kind === 'filter' && !isOnAll) args[0] = result;
            } catch (error) {
              this.report(error, run, call.registration);
            }
          }
        }
      }
      return kind === 'filter' ? args[0] : undefined;
    } finally {
      this.stack.finish(run);
      observer?.finished(run);
    }
  }

  /** Hands a callback's error to `onError`, or throws it on. */
  report(error: unknown, { kind, hook }: Run, { callback, priority }: Registration): void {
    // If two recursing callbacks could go on after a DepthError, they would never end.
    if (!this.onError || error instanceof DepthError) throw error;
    this.onError(error, { kind, hook, callback: copyCallback(callback), priority });
  }

  /** Nobody awaits a promise that a synchronous run ignores, so its rejection is reported here. */
  settle(result: Untyped, run: Run, registration: Registration): void {
    if (!isFunction(result?.catch)) return;
    result.catch((error: unknown) => this.report(error, run, registration));
  }

  #call(
    run: Run,
    { registration, acceptedArgs }: Call,
    args: unknown[],
    isOnAll?: boolean,
  ): unknown {
    const count = isOnAll ? Infinity : acceptedArgs;
    return (this.table.observer?.invoke ?? invoke)(
      registration.callback,
      args,
      count,
      run,
      registration,
    );
  }
}
