import { escapeControls } from '../declarations/literal.ts';

/** Lines up rows of equal length in columns, for a terminal. */
export function formatTable(rows: string[][]): string {
  const shown = rows.map((cells) => cells.map(escapeControls));
  const widths = shown[0]!.map((_, column) =>
    shown.reduce((widest, cells) => Math.max(widest, cells[column]!.length), 0),
  );
  const lines = shown.map((cells) => cells.map((cell, column) => cell.padEnd(widths[column]!)));
  return lines.map((cells) => cells.join('  ').trimEnd()).join('\n');
}
