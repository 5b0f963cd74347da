import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as hookwright from 'hookwright';
import { BASELINE } from './baseline.ts';
import { figure, printTable } from './output.ts';
import type { Part } from './part.ts';

const PIECES = 200_000;

/** For each piece of text, what its repeats and a closing bracket must render as. */
const RENDERED: Record<string, string> = {
  '[': `${'['.repeat(PIECES)}]`,
  '[box ': 'x',
  '[box]': `${'x'.repeat(PIECES)}]`,
  '[box a="': 'x',
  '<': `${'<'.repeat(PIECES)}]`,
};

function millisecondsToRender({ Shortcodes }: typeof hookwright, piece: string): number {
  const renderer = new Shortcodes();
  renderer.addShortcode('box', () => 'x');
  // The first tag keeps the scanner from leaving early, and the last bracket closes what is open.
  const text = `[box /]${piece.repeat(PIECES)}]`;
  const start = performance.now();
  const rendered = renderer.doShortcode(text);
  const time = performance.now() - start;
  // `assert.equal` would print both texts, which are a megabyte long.
  assert.ok(rendered === `x${RENDERED[piece]}`, `The repeats of ${piece} gave a wrong text.`);
  return time;
}

export const shortcodes: Part = {
  rows: Object.keys(RENDERED),
  async report(pieces, { repeats, baseline }) {
    const copies = [hookwright];
    if (baseline) {
      copies.push(await import(pathToFileURL(join(baseline.packageFolder, 'dist/index.js')).href));
    }
    const rows = pieces.map((piece) => {
      const rounds = Array.from({ length: repeats }, () =>
        copies.map((copy) => millisecondsToRender(copy, piece)),
      );
      return [`\`${piece}\``, ...copies.map((_, i) => figure(rounds.map((times) => times[i]!)))];
    });
    const head = ['200,000 repeats of', 'doShortcode, ms', ...(baseline ? [BASELINE] : [])];
    printTable('Shortcodes', [head, ...rows]);
  },
};
