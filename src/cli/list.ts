import { relative, resolve, sep } from 'node:path';
import type { Command } from './command.ts';
import { survey } from './survey.ts';

interface Row {
  hook: string;
  priority: number;
  kind: string;
  class: string;
  method: string;
  file: string;
}

export const list: Command<{ json: boolean }> = {
  usage: 'FOLDER [--json]',
  purpose: "Shows the hooks that the folder's subscribers declare, in run order.",
  flags: { json: { type: 'boolean' } },

  async run(folder, { json }) {
    const subscribers = await survey({ folder: resolve(folder) });
    const rows = subscribers
      .flatMap(({ className, file, declarations }) =>
        declarations.map(({ hook, priority, kind, method }): Row => ({
          hook,
          priority,
          kind,
          class: className,
          method,
          file: relative(folder, file).replaceAll(sep, '/'),
        })),
      )
      .sort((a, b) => (a.hook === b.hook ? a.priority - b.priority : a.hook < b.hook ? -1 : 1));
    if (json) return JSON.stringify(rows, spellInfinity, 2);
    return rows.length ? toTable(rows) : `No subscribers in ${folder}.`;
  },
};

/** JSON would make it `null`. */
function spellInfinity(_key: string, value: unknown): unknown {
  return value === Infinity || value === -Infinity ? String(value) : value;
}

function toTable(rows: Row[]): string {
  const lines = [
    ['Hook', 'Priority', 'Kind', 'Callback', 'File'],
    ...rows.map((row) => [
      row.hook,
      String(row.priority),
      row.kind,
      `${row.class}.${row.method}`,
      row.file,
    ]),
  ].map((cells) =>
    cells.map((cell) =>
      cell.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1)),
    ),
  );
  const widths = lines[0]!.map((_, column) =>
    lines.reduce((widest, cells) => Math.max(widest, cells[column]!.length), 0),
  );
  return lines
    .map((cells) =>
      cells
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
