import type { InspectedCall, InspectedRun } from '../recording/records.ts';

/** A run, or one of its calls, with its place in a picture of time. */
export interface Bar {
  run: InspectedRun;
  call?: InspectedCall;
  start: number;
  end: number;
  depth: number;
}

/**
 * Sorts runs into lanes. Within a lane bars nest like stack frames, as trace viewers demand, so
 * a run that overlaps another or outlives the call that fired it goes to a lane that is free.
 */
export function toLanes(roots: InspectedRun[]): Bar[][] {
  const stacks: Bar[][] = [];
  const pending = [...roots];

  function addRun(run: InspectedRun, bars: Bar[], depth: number): void {
    bars.push({ run, start: run.start, end: endOfRun(run), depth });
    for (const call of run.callbacks) {
      const end = call.start + call.time;
      bars.push({ run, call, start: call.start, end, depth: depth + 1 });
      let freeFrom = call.start;
      for (const nested of call.runs) {
        if (nested.start < freeFrom || endOfRun(nested) > end) {
          pending.push(nested);
        } else {
          addRun(nested, bars, depth + 2);
          freeFrom = endOfRun(nested);
        }
      }
    }
  }

  // `addRun` appends the runs that fit no parent, and this loop reaches them too.
  for (const run of pending) {
    const bars: Bar[] = [];
    addRun(run, bars, 0);
    stacks.push(bars);
  }

  const lanes: { end: number; stacks: Bar[][] }[] = [];
  for (const bars of stacks.sort((a, b) => a[0]!.start - b[0]!.start)) {
    const { start, end } = bars[0]!;
    const lane = lanes.find((each) => each.end <= start);
    if (lane) {
      lane.end = end;
      lane.stacks.push(bars);
    } else {
      lanes.push({ end, stacks: [bars] });
    }
  }
  return lanes.map((lane) => lane.stacks.flat());
}

/** A run that is not over has no time yet, and is drawn as far as its calls have come. */
function endOfRun({ start, time, callbacks }: InspectedRun): number {
  const last = callbacks.at(-1);
  return Math.max(start + time, last ? last.start + last.time : 0);
}
