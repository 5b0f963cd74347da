import type { CallRecord, RunRecord } from '../recording/records.ts';

/** A run, or one of its calls, in a picture of time. */
export interface Bar {
  readonly run: RunRecord;
  readonly call: CallRecord | undefined;
  readonly start: number;
  readonly end: number;
  readonly length: number;
  /** The bar that it lies within. A run that outlives the call that fired it has none. */
  readonly parent: Bar | undefined;
}

/** Takes runs in the order in which they started, so that each bar comes after its parent. */
export function toBars(runs: readonly RunRecord[]): Bar[] {
  const barOfCall = new Map<number | undefined, Bar>();
  function toBar(run: RunRecord, call: CallRecord | undefined, outer: Bar | undefined): Bar {
    const { start, end } = call ?? run;
    const parent = outer && end <= outer.end ? outer : undefined;
    const bar = { run, call, start, end, length: end - start, parent };
    if (call) barOfCall.set(call.serial, bar);
    return bar;
  }
  return runs.flatMap((run) => {
    const runBar = toBar(run, undefined, barOfCall.get(run.parent));
    return [runBar, ...run.calls.map((call) => toBar(run, call, runBar))];
  });
}

/** Puts each bar into the first lane in which it overlaps no other. */
export function toLanes(bars: readonly Bar[]): Bar[][] {
  const lanes: Bar[][] = [];
  for (const bar of bars.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const lane = lanes.find((each) => each.at(-1)!.end <= bar.start);
    if (lane) lane.push(bar);
    else lanes.push([bar]);
  }
  return lanes;
}
