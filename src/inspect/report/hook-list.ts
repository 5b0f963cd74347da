import { groupBy } from '../../collections/group-by.ts';
import type { CallRecord, RunRecord } from '../recording/records.ts';
import type { Row } from '../recording/table.ts';
import type { View } from '../values/preview.ts';
import * as words from '../wording.ts';
import * as cells from './cells.ts';
import { markup, type Content, type Markup } from './markup.ts';

/** Each hook with its totals, which opens to show its runs. */
export function renderHookList(rows: Row[], runs: RunRecord[], view: View): Markup {
  const runsOf = groupBy(runs, ({ hook }) => hook);
  return markup`<div class="row note">${cells.renderCells('span', ['Hook'], ['Runs', ...cells.FIGURE_HEADS])}</div>
${rows.map((row) => renderHook(row, runsOf.get(row.subject) ?? [], view))}`;
}

function renderHook(row: Row, runs: RunRecord[], view: View): Markup {
  const name = [cells.renderName(row.subject), cells.renderTags(row)];
  const missing = row.runs - runs.length;
  const valueHeads = runs.some(({ before }) => before) ? ['Before', 'After'] : ['Outcome'];
  return markup`<details id="${cells.idOf(row.subject)}" class="hook">
<summary class="row">${cells.renderCells('span', [name], [words.number(row.runs), ...cells.figuresOf(row)])}</summary>
${missing > 0 && markup`<div class="row note">Not listed: ${words.count(missing, 'run')} that reached no callback, or did not fit the recording or this page.</div>`}
<div class="row note more" hidden><span></span> <button type="button">Show all</button></div>
<table class="calls"><thead class="note"><tr><th class="figure">Priority</th><th class="name">Callback</th><th class="figure">Time</th>${cells.renderCells('th', valueHeads)}</tr></thead>
${runs.map((run) => renderRun(run, view))}</table>
</details>`;
}

function renderRun(run: RunRecord, view: View): Markup {
  const renderNote = (note: string): Markup => markup`<tr><td><small>${note}</small></td></tr>\n`;
  const label = `Run ${run.serial}: ${words.duration(run.time)}${run.isOver ? '' : ' so far'}`;
  const calls = run.calls.map((call) => renderCall(call, view));
  return markup`<tbody id="${cells.idOf(run.hook, run)}">${renderNote(label)}${calls}${words.describeEnd(run).map(renderNote)}</tbody>`;
}

function renderCall(call: CallRecord, view: View): Markup {
  const { run, callback, isOnAll, before, isVeto, time } = call;
  const tags = [cells.renderTag(isOnAll && 'on all'), cells.renderTag(callback.order)];
  const fileAndFolder = callback.site?.locate()?.split(/[\\/]/).slice(-2).join('/');
  return markup`<tr id="${cells.idOf(run.hook, call)}"><td class="figure">${callback.priority}</td>
<td class="name">${cells.renderCallback(callback)}${tags} <small>${fileAndFolder}</small></td>
<td class="figure">${words.duration(time)}</td>
${run.before && markup`<td class="text before"><code>${before?.[view]}</code></td>`}
<td class="text after">${renderOutcome(call, view)}${cells.renderTag(isVeto && words.VETO, 'veto')}</td></tr>`;
}

function renderOutcome(call: CallRecord, view: View): Content {
  const { isOver, failure, before, after, isChange } = call;
  if (!isOver) return cells.renderTag('still running', 'unfinished');
  if (failure) return markup`<code class="alarm">${failure.verb} ${failure.error[view]}</code>`;
  if (after?.[view] !== before?.[view]) return markup`<code>${after![view]}</code>`;
  return after && markup`<span class="${!isChange && 'note'}">${words.describeChange(call)}</span>`;
}
