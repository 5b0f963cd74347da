import type { Callback } from './callback.ts';
import type { CallbackOrId, Registration } from './registration.ts';
import type { Run, RunStack } from './run-stack.ts';

/** What a `PluginAPI` tells of its work. */
export interface Observer {
  /** A callback was added, or added again. */
  added(hook: string, registration: Registration): void;
  /** A removal found nothing. */
  missed(hook: string, callback: CallbackOrId, priority: number): void;
  /** `args` is the run's own array, in which a filter's value changes. */
  started(run: Run, args: readonly unknown[], stack: RunStack): void;
  finished(run: Run): void;
  /** Stands in for `invoke`, and must call it. A callback on `all` gets an array of its own. */
  invoke: (
    callback: Callback,
    args: unknown[],
    acceptedArgs: number,
    run: Run,
    registration: Registration,
  ) => unknown;
}
