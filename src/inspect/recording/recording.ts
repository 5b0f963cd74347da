import type { Run } from '../../core/run/run.ts';
import type { Problem } from '../problems/problem.ts';
import type { CallbackRecord } from './callbacks.ts';
import { Clock } from './clock.ts';
import { CallRecord, RunRecord, type CallRows } from './records.ts';
import { Table } from './table.ts';

/** Even with few runs kept, every other collection has room for this many items. */
const MIN_ROWS = 1000;

/** Two stacks make the queue, since an array's `shift` moves every item. */
class RunQueue {
  dropped = 0;
  readonly #newer: RunRecord[] = [];
  /** The oldest comes last. */
  #older: RunRecord[] = [];

  get size(): number {
    return this.#older.length + this.#newer.length;
  }

  /** Oldest first. */
  all(): RunRecord[] {
    return [...this.#older].reverse().concat(this.#newer);
  }

  add(run: RunRecord): void {
    this.#newer.push(run);
  }

  /** Drops the oldest run, and returns how many calls went with it. */
  drop(): number {
    if (this.#older.length === 0) this.#older = this.#newer.splice(0).reverse();
    this.dropped++;
    return this.#older.pop()!.calls.splice(0).length;
  }
}

/** All that is kept of runs and calls. Each part has a limit. */
export class Recording {
  runCount = 0;
  callCount = 0;
  readonly maxRows: number;
  readonly maxCalls: number;
  readonly clock = new Clock();
  readonly withCalls = new RunQueue();
  readonly withoutCalls = new RunQueue();
  /** These add up as the runs go by, so they also count the runs that are no longer kept. */
  readonly hooks: Table;
  readonly callbacks: Table<CallbackRecord>;
  readonly plugins: Table;
  /** By message, so the closures that one line makes again and again are reported once. */
  readonly problems: Table<Problem>;
  /** The oldest of the calls that are not over, even if their runs were dropped. */
  readonly openCalls = new Set<CallRecord>();
  #keptCalls = 0;

  constructor(readonly maxRuns: number) {
    this.maxRows = Math.max(maxRuns, MIN_ROWS);
    this.maxCalls = 10 * this.maxRows;
    this.hooks = new Table(this.maxRows);
    this.callbacks = new Table(this.maxRows);
    this.plugins = new Table(this.maxRows);
    this.problems = new Table(this.maxRows);
  }

  startRun(run: Run): RunRecord {
    const row = this.hooks.getOrCreate(run.hook.name, run.hook.name);
    return new RunRecord(this.clock, ++this.runCount, run, row);
  }

  /** Takes a run at its first call, or else at its end. Runs without calls are dropped first. */
  keep(run: RunRecord): void {
    const { withCalls, withoutCalls } = this;
    (run.callCount > 0 ? withCalls : withoutCalls).add(run);
    if (withCalls.size + withoutCalls.size <= this.maxRuns) return;
    this.#keptCalls -= (withoutCalls.size > 0 ? withoutCalls : withCalls).drop();
  }

  startCall(run: RunRecord, callback: CallbackRecord): CallRecord {
    const { key, plugin } = callback;
    const rows: CallRows = [run.row, this.callbacks.getOrCreate(key, callback)];
    rows[1].subject = callback;
    if (plugin !== undefined) rows.push(this.plugins.getOrCreate(plugin, plugin));
    const call = new CallRecord(this.clock, ++this.callCount, run, rows);
    if (this.openCalls.size < this.maxRows) this.openCalls.add(call);
    if (++run.callCount === 1) this.keep(run);
    // A run that has been dropped or cut keeps no later call.
    if (run.callCount > Math.min(run.calls.length + 1, this.maxRows)) return call;
    run.calls.push(call);
    if (++this.#keptCalls > this.maxCalls) this.#keptCalls -= this.withCalls.drop();
    return call;
  }

  finishCall(call: CallRecord): void {
    call.isOver = true;
    for (const row of call.rows) {
      row.unfinished--;
      if (call.failure?.isOwn) row.failures++;
    }
    this.openCalls.delete(call);
    if (call.isAwaiting) this.clock.awaitingCalls--;
  }

  /** In the order in which they started. */
  runs(): RunRecord[] {
    return [...this.withCalls.all(), ...this.withoutCalls.all()].sort(
      (a, b) => a.serial - b.serial,
    );
  }

  /** Gives the runs and calls that are not over their time so far. */
  catchUp(): this {
    const now = this.clock.now();
    for (const call of [...this.openCalls, ...this.withCalls.all().flatMap(({ calls }) => calls)]) {
      call.measure(now);
      call.run.measure(now);
    }
    return this;
  }
}
