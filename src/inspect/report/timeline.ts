import { groupBy } from '../../collections/group-by.ts';
import { toBars, toLanes, type Bar } from '../output/bars.ts';
import type { RunRecord } from '../recording/records.ts';
import { count, duration, nameWithPlugin } from '../wording.ts';
import { idOf, renderTag, unmistakable } from './cells.ts';
import { markup, type Markup } from './markup.ts';

/** More bars than this make the page slow, and are too thin to see. */
const MAX_BARS = 4000;
const ROW_HEIGHT = 21;

/** Each is a bar's class, and its name in the legend. */
const KINDS = ['action', 'filter', 'callback', 'veto', 'failed', 'unfinished'] as const;

/** Runs that reached a callback, as a flame chart. Each bar leads to its run or its call. */
export function renderTimeline(runs: readonly RunRecord[]): Markup {
  const all = toBars(runs);
  // No bar is longer than its parent, and the sort is stable. So a bar that is drawn has its parent.
  const longest = new Set(all.toSorted((a, b) => b.length - a.length).slice(0, MAX_BARS));
  const bars = all.filter((bar) => longest.has(bar));
  const { starts, total } = leaveOutIdleTime(all);
  const { rows, height } = assignRows(bars);
  const percent = (ms: number): string => `${((100 * ms) / (total || 1)).toFixed(4)}%`;
  const styleOf = (bar: Bar): string =>
    `left:${percent(starts.get(bar)!)};width:${percent(bar.length)};top:${rows.get(bar)! * ROW_HEIGHT}px`;
  const legend = KINDS.filter((kind) => bars.some((bar) => kindOf(bar) === kind));

  return markup`<div class="row">
<span class="text note">${duration(total)} in runs that reached a callback; the time between them is left out. ${all.length > MAX_BARS && `The shortest ${count(all.length - MAX_BARS, 'bar is', 'bars are')} not drawn.`}</span>
<span>${legend.map((kind) => renderTag(kind, kind))}</span>
<label>Zoom <input id="zoom" type="range" min="0" max="9" step="0.5" value="0" autocomplete="off"></label>
</div>
<div id="timeline" class="panel" tabindex="0" role="group" aria-label="Timeline"><div id="lanes" style="height:${height * ROW_HEIGHT}px">${bars.map((bar) => renderBar(bar, styleOf(bar)))}</div></div>`;
}

function renderBar(bar: Bar, style: string): Markup {
  const { run, call } = bar;
  const hook = unmistakable(run.hook);
  const who = call ? `${nameWithPlugin(call.callback)} on ${hook}` : hook;
  const title = `${who}: ${duration(bar.length)}`;
  // The list of hooks says the same, so the keyboard need not visit thousands of bars.
  return markup`<a class="bar ${kindOf(bar)}" href="#${idOf(run.hook, call ?? run)}" tabindex="-1" style="${style}" title="${title}"><span>${call ? unmistakable(call.callback.name) : hook}</span></a>`;
}

function kindOf({ run, call }: Bar): (typeof KINDS)[number] {
  if (!call) return run.kind;
  if (!call.isOver) return 'unfinished';
  if (call.failure) return 'failed';
  return call.isVeto ? 'veto' : 'callback';
}

/** Puts each bar below its parent. Bars that overlap, as parallel calls do, go below each other. */
function assignRows(bars: Bar[]): { rows: Map<Bar, number>; height: number } {
  const childrenOf = groupBy(bars, ({ parent }) => parent);
  const rows = new Map<Bar, number>();
  /** Returns the first row that is free below them. */
  function placeChildren(parent: Bar | undefined, firstRow: number): number {
    let row = firstRow;
    for (const lane of toLanes(childrenOf.get(parent) ?? [])) {
      for (const bar of lane) rows.set(bar, row);
      row = Math.max(...lane.map((bar) => placeChildren(bar, row + 1)));
    }
    return row;
  }
  return { rows, height: placeChildren(undefined, 0) };
}

/** Each bar's start on a clock that stands still while no bar is running. */
function leaveOutIdleTime(bars: Bar[]): { starts: Map<Bar, number>; total: number } {
  const starts = new Map<Bar, number>();
  let idle = 0;
  let busyUntil = 0;
  for (const bar of bars.toSorted((a, b) => a.start - b.start)) {
    idle += Math.max(0, bar.start - busyUntil);
    busyUntil = Math.max(busyUntil, bar.end);
    starts.set(bar, bar.start - idle);
  }
  return { starts, total: busyUntil - idle };
}
