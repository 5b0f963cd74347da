import type { CallbackRecord } from '../recording/callbacks.ts';
import type { Row } from '../recording/table.ts';
import { number } from '../wording.ts';
import * as cells from './cells.ts';
import { markup, type Content } from './markup.ts';

export function renderPlugins(rows: Row[]): Content {
  const head = cells.renderCells('th', ['Plugin'], ['Errors', ...cells.FIGURE_HEADS]);
  const body = rows.map((row) => {
    const name = [cells.renderName(row.subject), cells.renderTags(row)];
    return cells.renderCells('td', [name], [number(row.failures), ...cells.figuresOf(row)]);
  });
  return renderTable('plugins', 'Plugins', body, head);
}

/** `listed` has the hooks that the page lists, to which a row can link. */
export function renderCallbacks(rows: Row<CallbackRecord>[], listed: Set<string>): Content {
  const head = cells.renderCells('th', ['Callback', 'Hook'], ['Priority', ...cells.FIGURE_HEADS]);
  const body = rows.map((row) => {
    const { hook, priority, site } = row.subject;
    const who = markup`${cells.renderCallback(row.subject)}${cells.renderTags(row)} <small>${site?.locate()}</small>`;
    const name = cells.renderName(hook);
    const link = listed.has(hook) ? markup`<a href="#${cells.idOf(hook)}">${name}</a>` : name;
    return cells.renderCells('td', [who, link], [priority, ...cells.figuresOf(row)]);
  });
  return renderTable('callbacks', 'Callbacks', body, head);
}

export function renderIdleHooks(rows: Row[]): Content {
  const body = rows.map((row) => markup`<td>${cells.renderName(row.subject)} ×${row.runs}</td>`);
  return renderTable('idle', 'Hooks that reached no callback', body);
}

function renderTable(id: string, title: string, rows: Content[], head?: Content): Content {
  if (rows.length === 0) return undefined;
  const body = rows.map((row) => markup`<tr class="item">${row}</tr>\n`);
  return markup`<h2>${title}</h2>
<table id="${id}"><thead class="note"><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}
