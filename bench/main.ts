import { parseArgs } from 'node:util';
import { prepareBaseline } from './baseline.ts';
import { growth } from './growth/table.ts';
import { memory } from './memory/table.ts';
import type { Part } from './part.ts';
import { shortcodes } from './shortcodes.ts';
import { size } from './size.ts';
import { costs, inspector, speed } from './speed/tables.ts';
import { startUp } from './start-up.ts';

const PARTS: Record<string, Part> = {
  speed,
  costs,
  inspector,
  growth,
  memory,
  size,
  shortcodes,
  'start-up': startUp,
};

function toCount(option: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${option} must be a whole number above 0.`);
  return Number(text);
}

function contains(row: string, word: string): boolean {
  return row.toLowerCase().includes(word.toLowerCase());
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    repeats: { type: 'string', default: '5' },
    items: { type: 'string', default: '1000' },
    baseline: { type: 'string' },
  },
});
const settings = {
  repeats: toCount('repeats', values.repeats),
  items: toCount('items', values.items),
  baseline: values.baseline === undefined ? undefined : prepareBaseline(values.baseline),
};

// An argument that is not the name of a part chooses the rows whose names contain it.
const partNames = positionals.filter((word) => Object.hasOwn(PARTS, word));
const words = positionals.filter((word) => !Object.hasOwn(PARTS, word));
const parts = partNames.length > 0 ? partNames.map((name) => PARTS[name]!) : Object.values(PARTS);

const allRows = parts.flatMap((part) => part.rows);
const unknown = words.find((word) => !allRows.some((row) => contains(row, word)));
if (unknown !== undefined) {
  throw new Error(
    `"${unknown}" is neither a part (${Object.keys(PARTS).join(', ')}) ` +
      `nor in the name of one of these rows:\n${allRows.join('\n')}`,
  );
}

for (const part of parts) {
  const rows = part.rows.filter(
    (row) => words.length === 0 || words.some((word) => contains(row, word)),
  );
  if (rows.length > 0) await part.report(rows, settings);
}
