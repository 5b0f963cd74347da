import { timeOf, type CallRecord, type RunRecord } from '../recording/records.ts';

/** A run, or one of its calls, in a picture of time. */
export interface Bar {
  readonly run: RunRecord;
  readonly call: CallRecord | undefined;
  readonly start: number;
  readonly end: number;
  /** The bar that it lies within. A run that outlives the call that fired it has none. */
  readonly parent: Bar | undefined;
}

/** A start plus a time may miss the moment that the time was worked out from. */
const ROUNDING_ERROR = 1e-6;

/** Takes runs in the order in which they started, so that each bar comes after its parent. */
export function toBars(runs: readonly RunRecord[], now: number): Bar[] {
  const bars: Bar[] = [];
  const barOfCall = new Map<CallRecord | undefined, Bar>();

  function add(run: RunRecord, call: CallRecord | undefined, outer: Bar | undefined): Bar {
    const span = call ?? run;
    const { start } = span;
    const end = start + timeOf(span, now) + span.overhead;
    const fits = outer !== undefined && end <= outer.end + ROUNDING_ERROR;
    const bar = {
      run,
      call,
      start,
      end: fits ? Math.min(end, outer.end) : end,
      parent: fits ? outer : undefined,
    };
    bars.push(bar);
    return bar;
  }

  for (const run of runs) {
    const runBar = add(run, undefined, barOfCall.get(run.parent));
    for (const call of run.calls) barOfCall.set(call, add(run, call, runBar));
  }
  return bars;
}
