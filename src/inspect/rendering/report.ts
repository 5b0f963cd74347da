import type { Problem } from '../problems/problem.ts';
import type { Recording } from '../recording/recording.ts';
import { timeOf, type RunRecord } from '../recording/records.ts';
import type { CallbackRow, PluginRow, Totals } from '../recording/totals.ts';
import { renderCallback, renderFigures, renderHead, renderName, renderTags } from './cells.ts';
import { count, duration, number } from './format.ts';
import { renderHookList } from './hook-list.ts';
import { Markup, markup } from './markup.ts';
import { SCRIPT } from './report-script.ts';
import { STYLE } from '../report/assets.ts';
import { renderTimeline } from './timeline.ts';

/** More rows than this make the page slow to load and to search. */
const MAX_CALLS = 20_000;

/** One self-contained page. All is rendered here; its script only searches, opens and zooms. */
export function toHTML(problems: Problem[], recording: Recording): string {
  const now = recording.clock.now();
  const totals = recording.totalsAt(now);
  const hooks = totals.hooks.ranked();
  const plugins = totals.plugins.ranked();
  const anchors = new Map(
    hooks.filter(({ calls }) => calls > 0).map(({ hook }, index) => [hook, `hook-${index}`]),
  );
  const kept = recording.runs.all().filter(({ calls }) => calls.length > 0);
  const runs = selectRuns(
    kept.filter(({ hook }) => anchors.has(hook)),
    now,
  );
  const cuts = describeCuts(recording, totals, kept.length - runs.length);
  const nonce = crypto.getRandomValues(new Uint32Array(4)).join('');

  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>hookwright report</title>
<link rel="icon" href="data:,">
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header>
  <h1>hookwright report</h1>
  <p class="note">${count(totals.runs, 'run')} of ${totals.hooks.isIncomplete && 'over '}${count(hooks.length, 'hook')}, ${count(totals.calls, 'callback call')}</p>
  <output id="matches" class="note" for="search"></output>
  <input id="search" type="search" autocomplete="off" aria-label="Search" placeholder="Search hooks, callbacks and values ( / )">
</header>
<main>
${cuts.length > 0 && markup`<p id="cuts">${cuts.join(' ')}</p>`}
<section>
  <h2>Problems</h2>
  ${problems.length > 0 ? markup`<ul id="problems">${problems.map(renderProblem)}</ul>` : markup`<p class="note">None found.</p>`}
</section>
<section>
  <h2>Timeline</h2>
  ${renderTimeline(runs, now)}
  ${renderAboutTimes(recording)}
</section>
${plugins.length > 0 && renderPlugins(plugins)}
<section>
  <h2>Hooks</h2>
  ${renderHookList(hooks, anchors, runs, now)}
</section>
${renderCallbacks(totals.callbacks.ranked(), anchors)}
</main>
<script nonce="${nonce}">${new Markup(SCRIPT)}</script>
</body>
</html>
`.text;
}

/**
 * As many runs as fit the page: the very longest, each hook's last, failures, and then by length.
 */
function selectRuns(runs: RunRecord[], now: number): RunRecord[] {
  const lastOfEachHook = new Map(runs.map((run) => [run.hook, run])).values();
  const failed = runs.filter(({ calls }) => calls.some(({ failure }) => failure));
  const longestFirst = runs.toSorted((a, b) => timeOf(b, now) - timeOf(a, now));
  const selected = new Set<RunRecord>();
  let calls = 0;
  for (const run of new Set([
    ...longestFirst.slice(0, 10),
    ...lastOfEachHook,
    ...failed,
    ...longestFirst,
  ])) {
    if (calls >= MAX_CALLS) break;
    selected.add(run);
    calls += run.calls.length;
  }
  return runs.filter((run) => selected.has(run));
}

/** A sentence for each way in which the page shows less than happened. */
function describeCuts(
  { runs, maxRuns, maxRows }: Recording,
  totals: Totals,
  runsLeftOut: number,
): string[] {
  const { withCalls, withoutCalls } = runs.dropped;
  const dropped = withCalls + withoutCalls;
  const hasLostRows = [totals.hooks, totals.callbacks, totals.plugins].some(
    (rows) => rows.isIncomplete,
  );
  return [
    dropped > 0 &&
      `${count(dropped, 'run was', 'runs were')} dropped, since maxRuns is ${number(maxRuns)}: ${number(withoutCalls)} that reached no callback, and ${number(withCalls)} that did. The totals still count them.`,
    runsLeftOut > 0 &&
      `To keep this page quick, it leaves out ${count(runsLeftOut, 'short run')}, which runs() and toChromeTrace() have.`,
    hasLostRows && `Each table keeps only its ${number(maxRows)} slowest rows.`,
  ].filter((sentence) => sentence !== false);
}

function renderProblem({ kind, message }: Problem): Markup {
  return markup`<li data-item><b>${kind}</b> <span>${message}</span></li>`;
}

function renderAboutTimes({ clock }: Recording): Markup {
  return markup`<details id="times" class="note" open>
  <summary>About these times</summary>
  <b>Own time</b> is spent in callbacks, awaiting included, less the hooks that they fire. Parallel calls each count in full.
  <b>Total time</b> includes those hooks and, for a hook, the gaps between its calls.
  The inspector's own work added ${duration(clock.inspectorTime)} to the program. These times leave it out of code that is executing, but a call that awaits takes wall time, and so do all bars and async runs meanwhile.
  What remains of it is about a microsecond for each call, and more garbage collection. That, and compiling on first use, can make a run far longer than its calls.
</details>`;
}

function renderPlugins(rows: PluginRow[]): Markup {
  const body = rows.map((row) => {
    const figures = [
      number(row.calls),
      number(row.errors),
      duration(row.ownTime),
      duration(row.totalTime),
    ];
    return markup`<tr data-item><td>${renderName(row.plugin)}${renderTags(row)}</td>${renderFigures(figures)}</tr>`;
  });
  return markup`<section>
  <h2>Plugins</h2>
  <table id="plugins">${renderHead(['Plugin'], ['Calls', 'Errors', 'Own time', 'Total time'])}<tbody>${body}</tbody></table>
</section>`;
}

function renderCallbacks(rows: CallbackRow[], anchors: Map<string, string>): Markup {
  const body = rows.map((row) => {
    const { callback } = row;
    const anchor = anchors.get(callback.hook);
    const name = renderName(callback.hook);
    const figures = [
      callback.priority,
      number(row.calls),
      duration(row.ownTime),
      duration(row.totalTime),
    ];
    return markup`<tr data-item><td>${renderCallback(callback)}${renderTags(row)}</td> <td>${anchor ? markup`<a href="#${anchor}">${name}</a>` : name}</td>${renderFigures(figures)}</tr>\n`;
  });
  return markup`<section>
  <h2>Callbacks</h2>
  <table id="callbacks">${renderHead(['Callback', 'Hook'], ['Priority', 'Calls', 'Own time', 'Total time'])}<tbody>${body}</tbody></table>
</section>`;
}
