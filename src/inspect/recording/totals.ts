import { BoundedMap } from './bounded-map.ts';
import type { CallEvent, Listener } from './recorder.ts';
import type { RunRecord } from './records.ts';

interface Times {
  calls: number;
  /** Milliseconds in callbacks, less the hooks that they fired. */
  ownTime: number;
  /** Milliseconds, nested runs included. */
  totalTime: number;
}

/** All runs of one hook. */
export interface HookSummary extends Times {
  hook: string;
  runs: number;
}

/** All calls of one callback on one hook. */
export interface CallbackSummary extends Times {
  hook: string;
  name: string;
}

/** Counts and times of the whole recording, the greatest own time first. */
export interface Summary {
  hooks: HookSummary[];
  callbacks: CallbackSummary[];
}

/** Adds up as the runs go by, so that it also counts those that are no longer kept. */
export class Totals implements Listener {
  readonly #hooks: Map<string, HookSummary>;
  readonly #callbacks: Map<string, CallbackSummary>;

  constructor(maxRows: number) {
    this.#hooks = new BoundedMap(maxRows);
    this.#callbacks = new BoundedMap(maxRows);
  }

  started({ hook }: RunRecord): void {
    this.#hookRow(hook).runs++;
  }

  finished({ hook, time }: RunRecord): void {
    this.#hookRow(hook).totalTime += time;
  }

  called({ run, call }: CallEvent): void {
    const hook = call.isOnAll ? 'all' : run.hook;
    const key = `${call.identity}\0${hook}`;
    const row = this.#callbacks.get(key) ?? {
      hook,
      name: call.name,
      calls: 0,
      ownTime: 0,
      totalTime: 0,
    };
    this.#callbacks.set(key, row);
    row.totalTime += call.time;
    for (const each of [row, this.#hookRow(run.hook)]) {
      each.calls++;
      // Async runs that it fired side by side can add up to more than its own span.
      each.ownTime += Math.max(0, call.time - call.nestedTime);
    }
  }

  /** Unlike the API's own counts, this survives `resetCounts()`. */
  runsOf(hook: string): number {
    return this.#hooks.get(hook)?.runs ?? 0;
  }

  summary(): Summary {
    return { hooks: sortedCopy(this.#hooks), callbacks: sortedCopy(this.#callbacks) };
  }

  #hookRow(hook: string): HookSummary {
    const row = this.#hooks.get(hook) ?? { hook, runs: 0, calls: 0, ownTime: 0, totalTime: 0 };
    this.#hooks.set(hook, row);
    return row;
  }
}

function sortedCopy<Row extends Times>(rows: Map<string, Row>): Row[] {
  return Array.from(rows.values(), (row) => ({ ...row })).sort((a, b) => b.ownTime - a.ownTime);
}
