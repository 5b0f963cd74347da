import type { InspectedRun } from '../recording/records.ts';
import { count, duration } from './format.ts';
import { toLanes, type Bar } from './lanes.ts';
import { markup, type Markup } from './markup.ts';

/** More bars than this make the page slow, and are too thin to see. */
const MAX_BARS = 4000;

/** The runs that reached a callback, as a flame chart. `anchorOf` gives a hook's link. */
export function renderTimeline(runs: InspectedRun[], anchorOf: (hook: string) => string): Markup {
  const lanes = toLanes(runs).map((bars) => bars.filter(({ run }) => run.callbacks.length));
  const all = lanes.flat();
  if (!all.length) return markup`<p class="note">No run reached a callback.</p>`;

  const clock = busyClock(all);
  const shown = new Set(
    all.toSorted((a, b) => b.end - b.start - (a.end - a.start)).slice(0, MAX_BARS),
  );
  const percent = (ms: number): string => `${((100 * ms) / (clock.total || 1)).toFixed(4)}%`;

  const renderBar = (bar: Bar): Markup => {
    const { run, call, start, end, depth } = bar;
    const name = call?.name ?? run.hook;
    const kind = call ? (call.error === undefined ? 'call' : 'failed') : run.kind;
    const style = `left:${percent(clock.starts.get(bar)!)};width:${percent(end - start)};--depth:${depth}`;
    const title = `${name}${call ? ` on ${run.hook}` : ''}: ${duration(end - start)}`;
    // The list of hooks says the same, so the keyboard need not visit thousands of bars.
    return markup`<a class="bar ${kind}" href="#${anchorOf(run.hook)}" tabindex="-1" style="${style}" title="${title}">${name}</a>`;
  };
  const renderLane = (bars: Bar[]): Markup => {
    const depth = bars.reduce((deepest, bar) => Math.max(deepest, bar.depth), 0);
    return markup`<div class="lane" style="--depth:${depth}">${bars.map(renderBar)}</div>`;
  };

  const visible = lanes
    .map((bars) => bars.filter((bar) => shown.has(bar)))
    .filter((bars) => bars.length);
  return markup`
<div class="tools">
  <p class="note">${duration(clock.total)} in runs that reached a callback; the time between them is left out.
  ${all.length > MAX_BARS && `The shortest ${count(all.length - MAX_BARS, 'bar')} are not drawn.`}</p>
  <span class="legend"><i class="action">action</i><i class="filter">filter</i><i class="call">callback</i><i class="failed">threw</i></span>
  <label>Zoom <input id="zoom" type="range" min="0" max="9" step="0.5" value="0"></label>
</div>
<div id="timeline" tabindex="0" role="group" aria-label="Timeline"><div id="lanes">${visible.map(renderLane)}</div></div>`;
}

/** Each bar's start on a clock that stands still while no bar is running. */
function busyClock(bars: Bar[]): { starts: Map<Bar, number>; total: number } {
  const starts = new Map<Bar, number>();
  let [idle, busyUntil] = [0, 0];
  for (const bar of bars.toSorted((a, b) => a.start - b.start)) {
    idle += Math.max(0, bar.start - busyUntil);
    busyUntil = Math.max(busyUntil, bar.end);
    starts.set(bar, bar.start - idle);
  }
  return { starts, total: busyUntil - idle };
}
