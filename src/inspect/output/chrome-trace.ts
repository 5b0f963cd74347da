import { groupBy } from '../../collections/group-by.ts';
import type { Recording } from '../recording/recording.ts';
import type { View } from '../values/preview.ts';
import { describeCuts } from '../wording.ts';
import { toBars, toLanes, type Bar } from './bars.ts';

/** The runs in the Trace Event format, with a complete event for each run and call. */
export function toChromeTrace(recording: Recording, view: View): string {
  const threads = toThreads(toBars(recording.runs()));
  const traceEvents = threads.flatMap((bars, index) => {
    const [tid, name] = [index + 1, index === 0 ? 'hooks' : `overlapping runs ${index}`];
    const metadata = { name: 'thread_name', ph: 'M', pid: 1, tid, args: { name } };
    return [metadata, ...bars.map((bar) => toEvent(bar, tid, view))];
  });
  const otherData = { cuts: describeCuts(recording) };
  return JSON.stringify({ traceEvents, displayTimeUnit: 'ms', otherData });
}

/**
 * Trace viewers demand that the events of a thread nest like stack frames. So a bar that overlaps
 * another of the same parent goes to a thread that is free, along with all that lies within it.
 */
function toThreads(bars: Bar[]): Bar[][] {
  const baseOf = new Map<Bar, Bar>();
  for (const [parent, children] of groupBy(bars, (bar) => bar.parent)) {
    if (!parent) continue;
    for (const child of toLanes(children)[0]!) baseOf.set(child, baseOf.get(parent) ?? parent);
  }
  const stacks = groupBy(bars, (bar) => baseOf.get(bar) ?? bar);
  return toLanes([...stacks.keys()]).map((bases) =>
    // The sort is stable, so a parent stays ahead of a child that starts with it.
    bases.flatMap((base) => stacks.get(base)!.sort((a, b) => a.start - b.start)),
  );
}

function toEvent({ run, call, start, end }: Bar, tid: number, view: View): object {
  const span = call ?? run;
  const ts = toMicroseconds(start);
  // JSON leaves out what is undefined.
  const args = {
    hook: run.hook,
    priority: call?.callback.priority,
    plugin: call?.callback.plugin,
    before: span.before?.[view],
    after: span.after?.[view],
    changed: call?.after && call.isChange,
    error: call?.failure?.error[view],
    vetoed: (call ? call.isVeto : run.isCutShort) || undefined,
    unfinished: !span.isOver || undefined,
  };
  const [name, cat] = call ? [call.callback.name, 'callback'] : [run.hook, run.kind];
  return { name, cat, ph: 'X', ts, dur: toMicroseconds(end) - ts, pid: 1, tid, args };
}

/** In eighths, which add up exactly, so that rounding never lets an event outlast its parent. */
function toMicroseconds(ms: number): number {
  return Math.round(ms * 8000) / 8;
}
