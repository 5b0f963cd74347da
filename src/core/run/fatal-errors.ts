import { ErrorMap } from '../../collections/error-map.ts';
import type { AsyncState, RunStack } from './run-stack.ts';

interface Mark {
  /** The value of `count` once it was marked. */
  readonly count: number;
  /** The lineage of the callback that failed. */
  readonly culprit: number | undefined;
  /** The async runs that were known to enclose a failure with this error. */
  readonly enclosing: WeakSet<AsyncState>;
}

const MAX_PRIMITIVES = 1000;

/**
 * Remembers the errors that must reach the caller, such as those of critical hooks, so that no
 * enclosing run hands them to `onError`. The same error thrown again later is a new failure.
 */
export class FatalErrors {
  /** How many have been marked. A run notes this when it starts. */
  count = 0;
  readonly #stack: RunStack;
  #marks: ErrorMap<Mark> | undefined;

  constructor(stack: RunStack) {
    this.#stack = stack;
  }

  mark(error: unknown, culprit?: number): void {
    const marks = (this.#marks ??= new ErrorMap(MAX_PRIMITIVES));
    // Overlapping runs fail with one error if they await one promise, so the earlier ones stay.
    const enclosing = marks.get(error)?.enclosing ?? new WeakSet();
    for (const { asyncState } of this.#stack.running()) if (asyncState) enclosing.add(asyncState);
    marks.set(error, { count: ++this.count, culprit, enclosing });
  }

  /** Whether the error was marked within a run that began at `countAtStart`. */
  isFromWithin(
    error: unknown,
    countAtStart: number,
    asyncState: AsyncState | undefined,
    lineage: number,
  ): boolean {
    const mark = this.#marks?.get(error);
    if (!mark || mark.count <= countAtStart) return false;
    if (!asyncState || mark.enclosing.has(asyncState)) return true;
    if (this.#stack.context) return false;
    // Without a context, nesting after an `await` is unknown. So it is assumed, unless this is the
    // culprit failing again in an overlapping run, as when both await the same rejected promise.
    return mark.culprit !== lineage;
  }

  /** Whether `onError` has been given this error, with its culprit, since `countAtStart`. */
  wasReported(error: unknown, countAtStart: number): boolean {
    const mark = this.#marks?.get(error);
    return mark?.culprit !== undefined && mark.count > countAtStart;
  }
}
