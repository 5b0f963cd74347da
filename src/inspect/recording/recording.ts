import { Clock } from './clock.ts';
import { OpenCalls } from './open-calls.ts';
import { RunLog } from './run-log.ts';
import { Totals } from './totals.ts';

/** Even with few runs kept, every other collection has room for this many items. */
const MIN_ROWS = 1000;

/** All that has been recorded of runs and calls. Each part has a limit. */
export class Recording {
  readonly maxRuns: number;
  readonly maxRows: number;
  readonly clock = new Clock();
  readonly runs: RunLog;
  /** Of the calls that are over. */
  readonly totals: Totals;
  /** Until it is over, one that had to be forgotten counts with its time until then. */
  readonly openCalls: OpenCalls;

  constructor(maxRuns: number) {
    this.maxRuns = maxRuns;
    this.maxRows = Math.max(maxRuns, MIN_ROWS);
    this.runs = new RunLog(maxRuns);
    this.totals = new Totals(this.maxRows, () => this.openCalls.representatives());
    this.openCalls = new OpenCalls(this.maxRows, (open) => {
      const now = this.clock.now();
      this.totals.addCall(open, now);
      open.counted = open.timer.timesAt(now);
    });
  }

  /** The totals of all calls, over or not. */
  totalsAt(now: number): Totals {
    return this.totals.including(this.openCalls.kept(), now);
  }
}
