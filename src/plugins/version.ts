import type { Engine } from '../core/engine.ts';
import type { PluginIdentity } from '../core/registration.ts';
import type { Run } from '../core/run/run.ts';

/** What callbacks and runs know of an activation. They can outlive it, so it holds none of the plugin. */
export class Version implements PluginIdentity {
  constructor(
    readonly name: string,
    readonly rank: number,
    /** From the plugin's activation to its deactivation. An upgrade hands it on. */
    readonly term = { isOver: false },
  ) {}

  get isOff(): boolean {
    return this.term.isOver;
  }
}

/** What a run will call. This holds none of its values, since a run that hangs is noted for ever. */
type Plan = Pick<Run, 'layers' | 'cursor' | 'nextCursor'> & { readonly waiters: (() => void)[] };

/** An engine's async runs that are not over. */
export class AsyncRuns {
  readonly #plans = new Map<object, Plan>();

  static of(engine: Engine): AsyncRuns {
    return (engine.asyncRuns ??= new AsyncRuns()) as AsyncRuns;
  }

  add({ frame, layers, cursor, nextCursor }: Run): void {
    if (cursor) this.#plans.set(frame!, { layers, cursor, nextCursor, waiters: [] });
  }

  delete({ frame }: Run): void {
    this.#plans.get(frame!)?.waiters.forEach((waiter) => waiter());
    this.#plans.delete(frame!);
  }

  /** A promise for each run that uses this version, which resolves when the run is over. */
  using(version: Version): Promise<void>[] {
    const uses = ({ layers, cursor, nextCursor }: Plan): boolean => {
      const calls = [...cursor!.calls, ...(nextCursor?.calls ?? [])];
      const owners = calls.map(({ registration }) => registration.owner);
      return [...layers, ...owners].some((each) => each?.plugin === version);
    };
    const plans = [...this.#plans.values()].filter(uses);
    return plans.map(({ waiters }) => new Promise((resolve) => waiters.push(resolve)));
  }
}
