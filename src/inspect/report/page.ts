import type { Recording } from '../recording/recording.ts';
import type { RunRecord } from '../recording/records.ts';
import { Row } from '../recording/table.ts';
import type { Survey } from '../survey.ts';
import type { View } from '../values/preview.ts';
import { count, describeCuts } from '../wording.ts';
import { SCRIPT, STYLE } from './assets.ts';
import { idOf, renderCallback, renderName, renderTags } from './cells.ts';
import { renderHookList } from './hook-list.ts';
import { Markup, markup, type Content } from './markup.ts';
import { renderCallbacks, renderIdleHooks, renderPlugins } from './tables.ts';
import { renderTimeline } from './timeline.ts';

/** More rows than this make the page slow to load and to search. */
const MAX_CALLS = 20_000;

const ABOUT_VALUES = {
  text: 'This page holds values and error texts, so read it before you share it.',
  type: 'This page holds only the types of values and errors. For the rest, use toHTML({ values: true }).',
};

/** One self-contained page. All is rendered here; its script only searches, opens and zooms. */
export function toHTML(recording: Recording, survey: Survey, view: View): string {
  const hooks = recording.hooks.ranked();
  const busyHooks = hooks.filter(({ calls }) => calls > 0);
  const listed = new Set(busyHooks.map(({ subject }) => subject));
  const runs = selectRuns(recording.withCalls.all().filter(({ hook }) => listed.has(hook)));
  const leftOut = recording.withCalls.size - runs.length;
  const cuts = describeCuts(recording);
  if (leftOut > 0) cuts.push(`To stay quick, this page leaves out ${count(leftOut, 'short run')}.`);
  const uncalled = [...survey.hooks.values()]
    .flatMap(({ callbacks }) => callbacks.filter(({ key }) => !recording.callbacks.rows.has(key)))
    .map((callback) => new Row(callback));
  const problems = [...renderFailures(recording, runs), ...survey.problems.map(renderProblem)];
  const nonce = crypto.getRandomValues(new Uint32Array(4)).join('');

  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>hookwright report</title>
<link rel="icon" href="data:,">
<style>${new Markup(STYLE)}</style>
<header>
<h1>hookwright</h1> <output id="matches" class="note" for="search"></output>
<input id="search" type="search" autocomplete="off" aria-label="Search" placeholder="Search ( / )">
</header>
<p id="about" class="note">${count(recording.runCount, 'run')} of ${recording.hooks.isCut && 'over '}${count(hooks.length, 'hook')}, ${count(recording.callCount, 'callback call')}. ${ABOUT_VALUES[view]}</p>
${cuts.length > 0 && markup`<p id="cuts" class="panel">${cuts.join(' ')}</p>`}
<h2>Problems</h2>
<div id="problems">${problems.length > 0 ? problems : markup`<p class="note">None found.</p>`}</div>
<h2>Timeline</h2>
${renderTimeline(runs)}
<small><b>Own time</b> is spent in callbacks, awaiting included, less the hooks that they fire. <b>Total time</b> includes those hooks and, for a hook, the gaps between its calls.</small>
${renderPlugins(recording.plugins.ranked())}
<h2>Hooks</h2>
${renderHookList(busyHooks, runs, view)}
${renderCallbacks([...recording.callbacks.ranked(), ...uncalled], listed)}
${renderIdleHooks(hooks.filter(({ calls }) => calls === 0))}
<script type="module" nonce="${nonce}">${new Markup(SCRIPT)}</script>
`.toString();
}

/** As many runs as fit the page: the very longest, each hook's last, failures, then by length. */
function selectRuns(runs: RunRecord[]): RunRecord[] {
  const lastOfEachHook = new Map(runs.map((run) => [run.hook, run])).values();
  const failed = runs.filter(({ calls }) => calls.some(({ failure }) => failure));
  const longest = runs.toSorted((a, b) => b.time - a.time);
  const ranked = new Set([...longest.slice(0, 10), ...lastOfEachHook, ...failed, ...longest]);
  let room = MAX_CALLS;
  return [...ranked]
    .filter(({ calls }) => (room -= calls.length) + calls.length > 0)
    .sort((a, b) => a.serial - b.serial);
}

/** Each callback that failed links to its last failure, if the page lists one. */
function renderFailures({ callbacks }: Recording, runs: RunRecord[]): Markup[] {
  const rows = callbacks.ranked().filter(({ failures }) => failures > 0);
  const total = rows.reduce((sum, { failures }) => sum + failures, 0);
  const failedCalls = runs.flatMap(({ calls }) => calls.filter(({ failure }) => failure?.isOwn));
  const ids = new Map(failedCalls.map((call) => [call.callback.key, idOf(call.run.hook, call)]));
  const links = rows.map((row) => {
    const { key, hook } = row.subject;
    return markup`<div><a href="#${ids.get(key) ?? idOf(hook)}">${renderCallback(row.subject)} on ${renderName(hook)}</a>${renderTags(row)}</div>`;
  });
  const kind = `${count(total, 'call')} failed`;
  return total > 0 ? [renderProblem({ kind, message: links })] : [];
}

function renderProblem({ kind, message }: { kind: string; message: Content }): Markup {
  return markup`<div class="panel item"><b class="alarm">${kind}</b> ${message}</div>`;
}
