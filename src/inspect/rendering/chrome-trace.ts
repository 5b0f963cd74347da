import { groupBy } from '../../collections/group-by.ts';
import type { RunRecord } from '../recording/records.ts';
import { toBars, type Bar } from './bars.ts';
import { toLanes } from './lanes.ts';

/** The runs in the Trace Event format, with a complete event for each run and call. */
export function toChromeTrace(runs: readonly RunRecord[], now: number): string {
  const traceEvents = [
    toMetadata('process_name', 1, 'hookwright'),
    ...toThreads(toBars(runs, now)).flatMap((bars, index) => [
      toMetadata('thread_name', index + 1, index === 0 ? 'hooks' : `overlapping runs ${index}`),
      ...bars.map((bar) => toEvent(bar, index + 1)),
    ]),
  ];
  return JSON.stringify({ traceEvents, displayTimeUnit: 'ms' });
}

/**
 * Trace viewers demand that the events of a thread nest like stack frames. So a bar that overlaps
 * another of the same parent goes to a thread that is free, along with all that lies within it.
 */
function toThreads(bars: Bar[]): Bar[][] {
  const staysWithParent = new Set<Bar>();
  for (const [parent, children] of groupBy(bars, (bar) => bar.parent)) {
    if (parent) for (const child of toLanes(children)[0]!) staysWithParent.add(child);
  }
  const baseOf = new Map<Bar, Bar>();
  for (const bar of bars)
    baseOf.set(bar, staysWithParent.has(bar) ? baseOf.get(bar.parent!)! : bar);

  const stacks = groupBy(bars, (bar) => baseOf.get(bar)!);
  return toLanes([...stacks.keys()]).map((bases) =>
    // The sort is stable, so a parent stays ahead of a child that starts with it.
    bases.flatMap((base) => stacks.get(base)!.sort((a, b) => a.start - b.start)),
  );
}

function toMetadata(name: string, tid: number, value: string): object {
  return { name, cat: '__metadata', ph: 'M', ts: 0, pid: 1, tid, args: { name: value } };
}

function toEvent({ run, call, start, end }: Bar, tid: number): object {
  const { before, after, isOver } = call ?? run;
  const ts = toMicroseconds(start);
  return {
    name: call?.callback.name ?? run.hook,
    cat: call ? 'callback' : run.kind,
    ph: 'X',
    ts,
    dur: toMicroseconds(end) - ts,
    pid: 1,
    tid,
    // JSON leaves out what is undefined.
    args: {
      hook: run.hook,
      priority: call?.callback.priority,
      plugin: call?.callback.plugin,
      before,
      after,
      error: call?.failure?.error,
      vetoed: (call ? call.isVeto : run.isCutShort) || undefined,
      unfinished: !isOver || undefined,
    },
  };
}

/** In eighths, which add up exactly, so that rounding never lets an event outlast its parent. */
function toMicroseconds(ms: number): number {
  return Math.round(ms * 8000) / 8;
}
