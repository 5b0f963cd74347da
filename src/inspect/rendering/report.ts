import { groupBy } from '../group-by.ts';
import type { Problem } from '../problems/problem.ts';
import type { InspectedCall, InspectedRun } from '../recording/records.ts';
import type { CallbackSummary, HookSummary, Summary } from '../recording/totals.ts';
import { count, duration, noChange } from './format.ts';
import { Markup, markup, type Content } from './markup.ts';
import { SCRIPT, STYLE } from './report-assets.ts';
import { renderTimeline } from './timeline.ts';

const MAX_RUNS_OF_A_HOOK = 100;

/** One self-contained page. All is rendered here; its script only searches and zooms. */
export function toHTML(problems: Problem[], runs: InspectedRun[], summary: Summary): string {
  const runsOf = groupBy(heardRuns(runs), ({ hook }) => hook);
  // A call is counted only once it is over.
  const isHeard = ({ hook, calls }: HookSummary): boolean => calls > 0 || runsOf.has(hook);
  const heard = summary.hooks.filter(isHeard);
  const unheard = summary.hooks.filter((row) => !isHeard(row)).sort((a, b) => b.runs - a.runs);
  const indexes = new Map(heard.map(({ hook }, index) => [hook, index]));
  const anchorOf = (hook: string): string => `hook-${indexes.get(hook) ?? 'list'}`;
  const total = (key: 'runs' | 'calls'): number =>
    summary.hooks.reduce((sum, row) => sum + row[key], 0);

  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>hookwright report</title>
<link rel="icon" href="data:,">
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header>
  <h1>hookwright report</h1>
  <p class="note">${count(total('runs'), 'run')} of ${count(summary.hooks.length, 'hook')}, ${count(total('calls'), 'callback call')}</p>
  <output id="matches" class="note" for="search"></output>
  <input id="search" type="search" aria-label="Search" placeholder="Search hooks, callbacks and values ( / )">
</header>
<main>
<section>
  <h2>Problems</h2>
  ${problems.length ? markup`<ul id="problems">${problems.map(renderProblem)}</ul>` : markup`<p class="note">None found.</p>`}
</section>
<section>
  <h2>Timeline</h2>
  ${renderTimeline(runs, anchorOf)}
</section>
<section id="hook-list">
  <h2>Hooks</h2>
  <div class="row head" aria-hidden="true"><span>Hook</span><span>Runs</span><span>Calls</span><span>Own time</span><span>Total time</span></div>
  ${heard.map((row) => renderHook(row, anchorOf(row.hook), runsOf.get(row.hook) ?? []))}
  ${unheard.length > 0 && renderUnheard(unheard)}
</section>
<section>
  <h2>Callbacks</h2>
  <table id="callbacks">
    <thead><tr><th>Callback</th><th>Hook</th><th class="number">Calls</th><th class="number">Own time</th><th class="number">Total time</th></tr></thead>
    <tbody>${summary.callbacks.map((row) => renderCallback(row, anchorOf(row.hook)))}</tbody>
  </table>
</section>
</main>
<script>${new Markup(SCRIPT)}</script>
</body>
</html>
`.text;
}

/** The runs that reached a callback, nested ones too. */
function heardRuns(runs: InspectedRun[]): InspectedRun[] {
  return runs
    .filter(({ callbacks }) => callbacks.length)
    .flatMap((run) => [run, ...run.callbacks.flatMap((call) => heardRuns(call.runs))]);
}

function renderProblem({ kind, message }: Problem): Markup {
  return markup`<li data-item><b>${kind}</b> <span>${message}</span></li>`;
}

function renderHook(
  { hook, runs, calls, ownTime, totalTime }: HookSummary,
  anchor: string,
  kept: InspectedRun[],
): Markup {
  const shown = kept.slice(-MAX_RUNS_OF_A_HOOK);
  const cells = [runs, calls, duration(ownTime), duration(totalTime)].map(
    (cell) => markup` <span>${cell}</span>`,
  );
  return markup`
<details id="${anchor}" class="hook" data-item>
  <summary class="row"><code>${hook}</code>${cells}</summary>
  ${shown.length < runs && markup`<p class="note">The last ${count(shown.length, 'run')} that reached a callback:</p>`}
  <table>
    <thead><tr><th class="number">Priority</th><th>Callback</th><th class="number">Time</th><th>Before</th><th>After</th></tr></thead>
    ${shown.map((run) => markup`<tbody>${run.callbacks.map(renderCall)}</tbody>`)}
  </table>
</details>`;
}

function renderCall(call: InspectedCall): Markup {
  const { priority, name, isOnAll, time, before, after, isChange, error } = call;
  let outcome: Content = after !== undefined && markup`<span class="note">${noChange(call)}</span>`;
  if (!call.isOver) outcome = markup`<span class="error">still running</span>`;
  if (isChange) outcome = markup`<code>${after}</code>`;
  if (error !== undefined) outcome = markup`<code class="error">threw ${error}</code>`;
  return markup`<tr><td class="number">${priority}</td> <td><code>${name}</code>${isOnAll && ' on all'}</td> <td class="number">${duration(time)}</td> <td><code>${before}</code></td> <td>${outcome}</td></tr>`;
}

function renderUnheard(rows: HookSummary[]): Markup {
  const items = rows.map(
    ({ hook, runs }) =>
      markup`<li data-item><code>${hook}</code> <span class="note">×${runs}</span></li>`,
  );
  return markup`<details id="unheard"><summary>${count(rows.length, 'hook')} that reached no callback</summary><ul>${items}</ul></details>`;
}

function renderCallback(
  { name, hook, calls, ownTime, totalTime }: CallbackSummary,
  anchor: string,
): Markup {
  const cells = [calls, duration(ownTime), duration(totalTime)].map(
    (cell) => markup` <td class="number">${cell}</td>`,
  );
  return markup`<tr data-item><td><code>${name}</code></td> <td><a href="#${anchor}"><code>${hook}</code></a></td>${cells}</tr>`;
}
