import type { PluginIdentity } from '../registration.ts';
import type { Runaway } from './runaway.ts';
import type { UnfinishedRuns } from './unfinished-runs.ts';

/** An async run on the stack. A context's store can outlive the run, so this has none of its values. */
export class AsyncFrame {
  readonly name: string;
  /** APIs may share a context, and must not see each other's runs in it. */
  readonly stack: object;
  /** The async runs that it is nested in, outermost first. */
  ancestors: readonly AsyncFrame[];
  isOver = false;
  /** Whether `onError` started it, or a run that it is nested in. */
  isFromOnError = false;
  /** Set once runs have nested too deep within it. */
  runaway: Runaway | undefined;
  /** The failures of critical hooks that were fired within it. */
  fatalErrors: Set<unknown> | undefined;
  /** The time limit of the callback that is being called. */
  deadline: { readonly signal: AbortSignal } | undefined;
  readonly #unfinished: UnfinishedRuns;
  #held: PluginIdentity[] | undefined;

  constructor(
    name: string,
    stack: object,
    ancestors: readonly AsyncFrame[],
    unfinished: UnfinishedRuns,
  ) {
    this.name = name;
    this.stack = stack;
    this.ancestors = ancestors;
    this.#unfinished = unfinished;
  }

  /** Keeps these versions from being cleaned up after an upgrade, until the run is over. */
  hold(plugins: readonly PluginIdentity[]): void {
    for (const plugin of plugins) {
      plugin.hold();
      (this.#held ??= []).push(plugin);
    }
  }

  end(): void {
    this.isOver = true;
    this.#unfinished.count--;
    if (this.#held) for (const plugin of this.#held.splice(0)) plugin.release();
    // Otherwise a hook that starts its own next round would keep a chain of all earlier rounds.
    if (this.ancestors.length > 0) this.ancestors = this.ancestors.filter(({ isOver }) => !isOver);
  }
}

export function isAsyncFrame(frame: unknown): frame is AsyncFrame {
  return frame instanceof AsyncFrame;
}
