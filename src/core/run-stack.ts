import type { HookKind } from './hook-table.ts';

/** The part of Node's `AsyncLocalStorage` that carries the running hooks across `await`. */
export interface AsyncContext {
  getStore(): unknown;
  run<Result>(store: unknown, callback: () => Result): Result;
}

/** One firing of a hook. */
export interface Run {
  readonly hook: string;
  readonly kind: HookKind;
  /** Only for an async run: the async runs that it is nested in, outermost first. */
  readonly outer?: readonly Run[];
  /** Only for an async run, and until it has finished. */
  stack?: RunStack | undefined;
}

/** Runaway recursion. It has a class so that `onError` can be kept from swallowing it. */
export class DepthError extends RangeError {}

/**
 * Knows which hooks are running, and keeps them from nesting without end. An async run is on the
 * stack only while one of its callbacks is, up to that callback's first `await`.
 */
export class RunStack {
  /** A run leaves by putting this back: counting down would double a hot run's cost. */
  depth = 0;
  /** Entries from `depth` on are stale: overwriting them is cheaper than push and pop. */
  readonly #runs = Array<Run>(64);
  /** `maxDepth` less all unfinished async runs: below it, no exact count is needed. */
  #safeDepth: number;
  readonly #maxDepth: number;
  readonly #context: AsyncContext | undefined;

  constructor(maxDepth: number, context: AsyncContext | undefined) {
    this.#safeDepth = this.#maxDepth = maxDepth;
    this.#context = context;
  }

  enter(run: Run): void {
    if (this.depth >= this.#safeDepth) this.#checkDepth(run.hook);
    // A hot hook mostly finds its own entry there, and a load is cheaper than a store.
    if (this.#runs[this.depth] !== run) this.#runs[this.depth] = run;
    this.depth++;
  }

  /** Begins an async run. */
  start(hook: string, kind: HookKind): Run {
    const outer = this.#checkDepth(hook).filter((run) => run.outer);
    this.#safeDepth--;
    return { hook, kind, outer, stack: this };
  }

  finish(run: Run): void {
    this.#safeDepth++;
    run.stack = undefined;
  }

  /** Calls `callback` as a part of an async run. */
  within(run: Run, callback: () => unknown): unknown {
    this.#runs[this.depth++] = run;
    try {
      return this.#context ? this.#context.run(run, callback) : callback();
    } finally {
      this.depth--;
    }
  }

  /** The runs that the calling code is a part of, outermost first. */
  running(): Run[] {
    const onStack = this.#runs.slice(0, this.depth);
    const stored = this.#context?.getStore() as Run | undefined;
    const waiting = onStack.find((run) => run.outer)?.outer ?? [...(stored?.outer ?? []), stored!];
    return [...waiting.filter((run) => run?.stack === this), ...onStack];
  }

  /** Returns the running hooks if one more fits. */
  #checkDepth(hook: string): Run[] {
    const running = this.running();
    if (running.length < this.#maxDepth) return running;

    const names = running.map((run) => run.hook);
    // From the hook's last run on is one turn of the cycle. With no cycle, it is the last name.
    const cycle = [...names.slice(names.lastIndexOf(hook)), hook].join(' > ');
    throw new DepthError(`Hooks nest deeper than maxDepth (${this.#maxDepth}): ${cycle}`);
  }
}
