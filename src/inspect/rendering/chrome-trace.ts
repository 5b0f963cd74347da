import type { InspectedRun } from '../recording/records.ts';
import { toLanes, type Bar } from './lanes.ts';

/** The runs in the Trace Event format: a complete event for each run and call, a thread a lane. */
export function toChromeTrace(runs: InspectedRun[]): string {
  const traceEvents = [
    {
      name: 'process_name',
      cat: '__metadata',
      ph: 'M',
      ts: 0,
      pid: 1,
      tid: 1,
      args: { name: 'hookwright' },
    },
    ...toLanes(runs).flatMap((bars, lane) => {
      const thread = { pid: 1, tid: lane + 1 };
      const name = lane ? `overlapping runs ${lane}` : 'hooks';
      return [
        { name: 'thread_name', cat: '__metadata', ph: 'M', ts: 0, ...thread, args: { name } },
        ...bars.map((bar) => ({ ...toEvent(bar), ...thread })),
      ];
    }),
  ];
  return JSON.stringify({ traceEvents, displayTimeUnit: 'ms' });
}

function toEvent({ run, call, start, end }: Bar): object {
  const { before, after } = call ?? run;
  const ts = toMicroseconds(start);
  return {
    name: call?.name ?? run.hook,
    cat: call ? 'callback' : run.kind,
    ph: 'X',
    ts,
    dur: toMicroseconds(end) - ts,
    args: { hook: run.hook, priority: call?.priority, before, after, error: call?.error },
  };
}

/** In eighths, which add up exactly, so that rounding never lets an event outlast its parent. */
function toMicroseconds(ms: number): number {
  return Math.round(ms * 8000) / 8;
}
