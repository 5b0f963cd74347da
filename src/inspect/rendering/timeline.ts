import { groupBy } from '../../collections/group-by.ts';
import type { RunRecord } from '../recording/records.ts';
import { nameWithPlugin } from '../wording.ts';
import { toBars, type Bar } from './bars.ts';
import { count, duration, unmistakable } from './format.ts';
import { anchorOfRun } from './hook-list.ts';
import { toLanes } from './lanes.ts';
import { markup, type Markup } from './markup.ts';

/** More bars than this make the page slow, and are too thin to see. */
const MAX_BARS = 4000;

/** A bar's class, and what the legend calls it. */
const LEGEND = {
  action: 'action',
  filter: 'filter',
  call: 'callback',
  error: 'threw',
  timeout: 'timed out',
  contract: 'broke the contract',
  veto: 'vetoed',
  unfinished: 'still running',
};
type BarKind = keyof typeof LEGEND;

/**
 * Runs that reached a callback, as a flame chart. Each bar leads to its run in the list of hooks.
 */
export function renderTimeline(runs: readonly RunRecord[], now: number): Markup {
  const all = toBars(runs, now);
  if (all.length === 0) return markup`<p class="note">No run reached a callback.</p>`;

  // No bar is longer than its parent, and the sort is stable. So a bar that is drawn has its
  // parent.
  const longest = new Set(all.toSorted((a, b) => lengthOf(b) - lengthOf(a)).slice(0, MAX_BARS));
  const bars = all.filter((bar) => longest.has(bar));
  const clock = busyClock(all);
  const { rows, height } = assignRows(bars);
  const percent = (ms: number): string => `${((100 * ms) / (clock.total || 1)).toFixed(4)}%`;
  const place = (bar: Bar): string =>
    `left:${percent(clock.starts.get(bar)!)};width:${percent(lengthOf(bar))};--row:${rows.get(bar)}`;
  const kinds = new Set<string>(bars.map(kindOf));
  const legend = Object.entries(LEGEND).filter(([kind]) => kinds.has(kind));

  return markup`
<div class="tools">
  <p class="note">${duration(clock.total)} in runs that reached a callback; the time between them is left out.
  ${all.length > MAX_BARS && `The shortest ${count(all.length - MAX_BARS, 'bar is', 'bars are')} not drawn.`}</p>
  <span class="legend">${legend.map(([kind, label]) => markup`<i class="${kind}">${label}</i> `)}</span>
  <label>Zoom <input id="zoom" type="range" min="0" max="9" step="0.5" value="0" autocomplete="off"></label>
</div>
<div id="timeline" tabindex="0" role="group" aria-label="Timeline"><div id="lanes" style="--rows:${height}">${bars.map((bar) => renderBar(bar, place(bar)))}</div></div>`;
}

function renderBar(bar: Bar, style: string): Markup {
  const { run, call } = bar;
  const kind = kindOf(bar);
  const hook = unmistakable(run.hook);
  const who = call ? `${nameWithPlugin(call.callback)} on ${hook}` : hook;
  const title = `${who}: ${duration(lengthOf(bar))}${call && kind !== 'call' ? `, ${LEGEND[kind]}` : ''}`;
  // The list of hooks says the same, so the keyboard need not visit thousands of bars.
  return markup`<a class="bar ${kind}" href="#${anchorOfRun(run)}" tabindex="-1" style="${style}" title="${title}"><span>${call ? unmistakable(call.callback.name) : hook}</span></a>`;
}

function kindOf({ run, call }: Bar): BarKind {
  if (!call) return run.kind;
  if (!call.isOver) return 'unfinished';
  return call.failure?.kind ?? (call.isVeto ? 'veto' : 'call');
}

function lengthOf({ start, end }: Bar): number {
  return end - start;
}

/** Puts each bar below its parent. Bars that overlap, as parallel calls do, go below each other. */
function assignRows(bars: Bar[]): { rows: Map<Bar | undefined, number>; height: number } {
  const childrenOf = groupBy(bars, ({ parent }) => parent);
  const heights = new Map<Bar | undefined, number>();
  const offsets = new Map<Bar, number>();
  // Children come first, and last of all `undefined`, which stands for the whole chart.
  for (const parent of [...bars.toReversed(), undefined]) {
    let height = parent ? 1 : 0;
    for (const lane of toLanes(childrenOf.get(parent) ?? [])) {
      for (const child of lane) offsets.set(child, height);
      height += lane.reduce((tallest, child) => Math.max(tallest, heights.get(child)!), 0);
    }
    heights.set(parent, height);
  }

  const rows = new Map<Bar | undefined, number>([[undefined, 0]]);
  for (const bar of bars) rows.set(bar, rows.get(bar.parent)! + offsets.get(bar)!);
  return { rows, height: heights.get(undefined)! };
}

/** Each bar's start on a clock that stands still while no bar is running. */
function busyClock(bars: Bar[]): { starts: Map<Bar, number>; total: number } {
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
