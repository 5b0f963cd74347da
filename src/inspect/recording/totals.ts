import { RankedRows } from './ranked-rows.ts';
import { timeOf, type CallbackRecord, type OpenCall, type RunRecord } from './records.ts';

/** The sums of some calls. */
export interface Tally {
  calls: number;
  /** All failures of their own, the next two sorts included. */
  errors: number;
  timeouts: number;
  contractErrors: number;
  vetoes: number;
  unfinished: number;
  ownTime: number;
  totalTime: number;
}

export interface HookRow extends Tally {
  readonly hook: string;
  runs: number;
  /** That of its last run. */
  lastSerial: number;
}

export interface CallbackRow extends Tally {
  callback: CallbackRecord;
}

export interface PluginRow extends Tally {
  readonly plugin: string;
}

/** Adds up as the runs go by, so that it also counts those that are no longer kept. */
export class Totals {
  runs = 0;
  calls = 0;
  readonly hooks: RankedRows<HookRow>;
  readonly callbacks: RankedRows<CallbackRow>;
  readonly plugins: RankedRows<PluginRow>;
  readonly #maxRows: number;
  readonly #callsAtWork: () => OpenCall[];

  /** The rows of the calls at work are never dropped. */
  constructor(maxRows: number, callsAtWork: () => OpenCall[], original?: Totals) {
    this.#maxRows = maxRows;
    this.#callsAtWork = callsAtWork;
    const rowsBy = <Row extends Tally>(
      keyOf: (open: OpenCall) => string | undefined,
    ): RankedRows<Row> => new RankedRows<Row>(maxRows, () => callsAtWork().map(keyOf));
    this.hooks = original?.hooks.copy() ?? rowsBy(({ run }) => run.hook);
    this.callbacks = original?.callbacks.copy() ?? rowsBy(({ call }) => call.callback.key);
    this.plugins = original?.plugins.copy() ?? rowsBy(({ call }) => call.callback.plugin);
  }

  countRun({ hook, serial }: RunRecord): void {
    this.runs++;
    const row = this.#hookRow(hook);
    row.runs++;
    row.lastSerial = serial;
  }

  addRunTime(run: RunRecord, now: number): void {
    this.#hookRow(run.hook).totalTime += timeOf(run, now);
  }

  /** Adds a call that is over, or else what it has taken so far. */
  addCall(open: OpenCall, now: number): void {
    const { run, call, timer, counted } = open;
    const times = timer.timesAt(now);
    const ownTime = times.ownTime - (counted?.ownTime ?? 0);
    const time = times.totalTime - (counted?.totalTime ?? 0);
    if (!counted) this.calls++;
    // A hook's total time is that of its runs, which is less than that of parallel calls.
    addTo(this.#hookRow(run.hook), open, ownTime, 0);
    addTo(this.#callbackRow(call.callback), open, ownTime, time);
    const { plugin } = call.callback;
    if (plugin !== undefined) addTo(this.#pluginRow(plugin), open, ownTime, time);
  }

  /** `callback` is the one whose result ended the run, unless the initial value did. */
  countVeto({ hook }: RunRecord, callback: CallbackRecord | undefined): void {
    this.#hookRow(hook).vetoes++;
    if (callback) this.#callbackRow(callback).vetoes++;
    if (callback?.plugin !== undefined) this.#pluginRow(callback.plugin).vetoes++;
  }

  /** A copy in which these calls, and their runs, count with their time so far. */
  including(openCalls: readonly OpenCall[], now: number): Totals {
    const totals = new Totals(this.#maxRows, this.#callsAtWork, this);
    totals.runs = this.runs;
    totals.calls = this.calls;
    for (const open of openCalls) totals.addCall(open, now);
    for (const run of new Set(openCalls.map(({ run }) => run))) totals.addRunTime(run, now);
    return totals;
  }

  #hookRow(hook: string): HookRow {
    return (
      this.hooks.get(hook) ?? this.hooks.add(hook, withTally({ hook, runs: 0, lastSerial: 0 }))
    );
  }

  #callbackRow(callback: CallbackRecord): CallbackRow {
    const { key } = callback;
    const row = this.callbacks.get(key) ?? this.callbacks.add(key, withTally({ callback }));
    row.callback = callback;
    return row;
  }

  #pluginRow(plugin: string): PluginRow {
    return this.plugins.get(plugin) ?? this.plugins.add(plugin, withTally({ plugin }));
  }
}

function withTally<Row extends object>(row: Row): Row & Tally {
  return Object.assign(row, {
    calls: 0,
    errors: 0,
    timeouts: 0,
    contractErrors: 0,
    vetoes: 0,
    unfinished: 0,
    ownTime: 0,
    totalTime: 0,
  });
}

function addTo(
  tally: Tally,
  { call, counted }: OpenCall,
  ownTime: number,
  totalTime: number,
): void {
  if (counted) tally.unfinished--;
  else tally.calls++;
  tally.ownTime += ownTime;
  tally.totalTime += totalTime;
  if (!call.isOver) tally.unfinished++;
  if (!call.failure || call.isFailurePassedOn) return;
  tally.errors++;
  if (call.failure.kind === 'timeout') tally.timeouts++;
  if (call.failure.kind === 'contract') tally.contractErrors++;
}
