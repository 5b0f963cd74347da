import { basename, relative, resolve, sep } from 'node:path';
import type { Declaration } from '../declarations/declaration.ts';
import { escapeControls, literal } from '../declarations/literal.ts';
import type { Command } from './command.ts';
import { inRunOrder } from './run-order.ts';
import { scanInChild, type SubscriberInfo } from './scan-in-child.ts';

export interface Row extends Pick<Declaration, 'hook' | 'priority' | 'kind' | 'method'> {
  class: string;
  file: string;
  /** Those that are set, such as `id` and `once`. */
  options: Partial<Declaration>;
}

export const list: Command<{ json: boolean }> = {
  usage: 'FOLDER [--json]',
  purpose: "Shows the hooks that the folder's subscribers declare, in run order.",
  flags: { json: { type: 'boolean' } },

  async run(folder, { json }) {
    const path = resolve(folder);
    const subscribers = await scanInChild({ path });
    const rows = inRunOrder(subscribers.flatMap((subscriber) => toRows(subscriber, path)));
    if (json) return toJSON(rows);
    return rows.length ? toTable(rows) : `No subscribers in ${folder}.`;
  },
};

function toRows({ className, file, declarations }: SubscriberInfo, scanned: string): Row[] {
  const shownFile = relative(scanned, file).replaceAll(sep, '/') || basename(file);
  return declarations.map(({ hook, priority, kind, method, ...rest }) => {
    const { acceptedArgs: _count, isStatic: _isStatic, ...others } = rest;
    const given = Object.entries(others).filter(([, value]) => value !== undefined);
    const options = Object.fromEntries(given);
    return { hook, priority, kind, class: className, method, file: shownFile, options };
  });
}

function toJSON(rows: Row[]): string {
  const records = rows.map(({ options, ...row }) => ({ ...row, ...options }));
  return JSON.stringify(records, spellInfinity, 2).split('\n').map(escapeControls).join('\n');
}

/** JSON would make it `null`. */
function spellInfinity(_key: string, value: unknown): unknown {
  return value === Infinity || value === -Infinity ? String(value) : value;
}

function toTable(rows: Row[]): string {
  const hasOptions = rows.some(({ options }) => Object.keys(options).length);
  return formatTable([
    ['Hook', 'Priority', 'Kind', 'Callback', 'File', hasOptions ? 'Options' : ''],
    ...rows.map((row) => [
      row.hook,
      String(row.priority),
      row.kind,
      `${row.class}.${row.method}`,
      row.file,
      Object.entries(row.options)
        .map(([name, value]) => `${name}: ${literal(value)}`)
        .join(', '),
    ]),
  ]);
}

/** Lines up rows of equal length in columns, for a terminal. */
function formatTable(rows: string[][]): string {
  const shown = rows.map((cells) => cells.map(escapeControls));
  const widths = shown[0]!.map((_, column) =>
    shown.reduce((widest, cells) => Math.max(widest, cells[column]!.length), 0),
  );
  const lines = shown.map((cells) => cells.map((cell, column) => cell.padEnd(widths[column]!)));
  return lines.map((cells) => cells.join('  ').trimEnd()).join('\n');
}
