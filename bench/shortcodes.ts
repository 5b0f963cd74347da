import assert from 'node:assert/strict';
import { Shortcodes } from 'hookwright';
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

function millisecondsToRender(piece: string): number {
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
  report(pieces, { repeats }) {
    const rows = pieces.map((piece) => [
      `\`${piece}\``,
      figure(Array.from({ length: repeats }, () => millisecondsToRender(piece))),
    ]);
    printTable('Shortcodes', [['200,000 repeats of', 'doShortcode, ms'], ...rows]);
  },
};
