import { groupBy } from '../../collections/group-by.ts';
import { timeOf, type CallRecord, type RunRecord } from '../recording/records.ts';
import type { HookRow } from '../recording/totals.ts';
import { renderCallback, renderName, renderTags } from './cells.ts';
import { count, duration, number } from './format.ts';
import { markup, type Content, type Markup } from './markup.ts';
import { describeMoves } from './moves.ts';
import { describeDroppedCalls, describeUnseenChange, FAILURE_VERBS, VETO } from './outcome.ts';
import { RUNS_AT_FIRST } from './report-script.ts';

/** Each hook with its totals, which opens to show its runs. */
export function renderHookList(
  rows: HookRow[],
  anchors: Map<string, string>,
  runs: RunRecord[],
  now: number,
): Markup {
  const runsOf = groupBy(runs, ({ hook }) => hook);
  const withoutCalls = rows.filter(({ calls }) => calls === 0);
  const hooks = rows
    .filter(({ calls }) => calls > 0)
    .map((row) => renderHook(row, anchors.get(row.hook)!, runsOf.get(row.hook) ?? [], now));
  return markup`
<div class="row head" aria-hidden="true"><span>Hook</span>${renderSpans(['Runs', 'Calls', 'Own time', 'Total time'])}</div>
${hooks}
${withoutCalls.length > 0 && renderHooksWithoutCalls(withoutCalls)}`;
}

export function anchorOfRun({ serial }: RunRecord): string {
  return `run-${serial}`;
}

function renderHook(row: HookRow, anchor: string, runs: RunRecord[], now: number): Markup {
  const figures = [
    number(row.runs),
    number(row.calls),
    duration(row.ownTime),
    duration(row.totalTime),
  ];
  const missing = row.runs - runs.length;
  const firstShown = runs.length - RUNS_AT_FIRST;
  const hasValues = runs.some(({ kind }) => kind === 'filter');
  const valueHeads = hasValues ? markup`<th>Before</th><th>After</th>` : markup`<th>Outcome</th>`;
  return markup`
<details id="${anchor}" class="hook">
  <summary class="row"><span>${renderName(row.hook)}${renderTags(row)}</span>${renderSpans(figures)}</summary>
  ${missing > 0 && markup`<p class="note">Not listed: ${count(missing, 'run')} that reached no callback, or did not fit the recording or this page.</p>`}
  ${firstShown > 0 && markup`<p class="note more"><span>The last ${RUNS_AT_FIRST} runs of ${number(runs.length)} are shown.</span> <button type="button">Show all</button></p>`}
  ${
    runs.length > 0 &&
    markup`<table class="calls${hasValues && ' values'}">
    <thead><tr><th class="figure">Priority</th><th>Callback</th><th class="figure">Time</th>${valueHeads}</tr></thead>
    ${runs.map((run, index) => renderRun(run, index < firstShown, hasValues, now))}
  </table>`
  }
</details>`;
}

function renderRun(run: RunRecord, isHidden: boolean, hasValues: boolean, now: number): Markup {
  const label = `Run ${number(run.serial)}: ${duration(timeOf(run, now))}${run.isOver ? '' : ' so far'}`;
  const moves = describeMoves(run.calls);
  const dropped = describeDroppedCalls(run);
  const rows = run.calls.map((call) => renderCall(call, moves.get(call), hasValues, now));
  return markup`<tbody id="${anchorOfRun(run)}"${isHidden && ' hidden'}><tr class="label"><td class="note">${label}</td></tr>\n${rows}${dropped && markup`<tr><td class="note cut">${dropped}</td></tr>`}</tbody>`;
}

function renderCall(
  call: CallRecord,
  move: string | undefined,
  hasValues: boolean,
  now: number,
): Markup {
  const { callback, isOnAll, before, isVeto } = call;
  const notes = [isOnAll && ' on all', move && markup` <span class="tag moved">${move}</span>`];
  const beforeCell =
    hasValues && markup`<td class="before">${before && markup`<code>${before}</code>`}</td> `;
  const veto = isVeto && markup` <span class="tag veto">${VETO}</span>`;
  return markup`<tr><td class="figure">${callback.priority}</td> <td>${renderCallback(callback)}${notes}</td> <td class="figure">${duration(timeOf(call, now))}</td> ${beforeCell}<td class="after">${renderOutcome(call)}${veto}</td></tr>\n`;
}

function renderOutcome(call: CallRecord): Content {
  const { isOver, failure, after } = call;
  if (!isOver) return markup`<span class="tag unfinished">still running</span>`;
  if (failure)
    return markup`<code class="alarm">${FAILURE_VERBS[failure.kind]} ${failure.detail}</code>`;
  if (after === undefined) return undefined;
  const unseen = describeUnseenChange(call);
  return unseen ? markup`<span class="note">${unseen}</span>` : markup`<code>${after}</code>`;
}

function renderHooksWithoutCalls(rows: HookRow[]): Markup {
  const items = rows.map(
    (row) =>
      markup`<li data-item>${renderName(row.hook)} <span class="note">×${row.runs}</span>${renderTags(row)}</li>`,
  );
  return markup`<details id="unheard"><summary>${count(rows.length, 'hook')} that reached no callback</summary><ul>${items}</ul></details>`;
}

function renderSpans(figures: string[]): Markup[] {
  return figures.map((figure) => markup` <span class="figure">${figure}</span>`);
}
