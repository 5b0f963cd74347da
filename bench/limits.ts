import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Shortcodes } from 'hookwright';
import { sizeOf } from '../spec/support/bundle.ts';
import { GROWTHS } from './growths.ts';
import { figure, printTable, progress } from './report.ts';
import { timeOnce } from './timing.ts';
import { PEERS } from './works.ts';

function probe<Result>(...args: string[]): Result {
  progress(args.join(', '));
  const script = fileURLToPath(new URL('probe.js', import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', script, ...args], { encoding: 'utf8' }),
  );
}

export function reportGrowth(): void {
  const rows = Object.keys(GROWTHS).map((name) => {
    const [small, large] = ['10000', '100000'].map((size) => probe<number>('growth', name, size));
    return [name, ...[small!, large!, large! / small!].map(figure)];
  });
  printTable('Growth', [['Add, run and remove', '10,000, ms', '100,000, ms', 'Ratio'], ...rows]);
}

export function reportMemory(): void {
  const rows = ['hookwright', ...PEERS].map((name) => {
    const [held, afterReset] = probe<number[]>('memory', name).map((mib) =>
      Math.max(0, mib).toFixed(1),
    );
    return [name, held!, afterReset ?? ''];
  });
  printTable('Memory', [
    ['A million unheard names', 'Held, MiB', 'After resetCounts(), MiB'],
    ...rows,
  ]);
}

export function reportSize(): void {
  const imports = [
    ['PluginAPI', 'hookwright'],
    ['PluginAPI, EventManager', 'hookwright'],
    ['createHooks', '@wordpress/hooks'],
    ['SyncHook, SyncWaterfallHook', 'tapable'],
    ['createHooks', 'hookable'],
  ] as const;
  const rows = imports.map(([names, from]) => [
    `${from}: ${names}`,
    sizeOf(names, from).toLocaleString('en-US'),
  ]);
  printTable('Size', [['Imports', 'Minified and gzipped, bytes'], ...rows]);
}

export async function reportShortcodes(): Promise<void> {
  const REPEATS = 200_000;
  const shortcodes = new Shortcodes();
  shortcodes.addShortcode('box', () => 'x');
  const rows = [['200,000 repeats of', 'doShortcode, ms']];

  for (const piece of ['[', '[box ', '[box]', '[box a="', '<']) {
    // The first tag keeps the scanner from leaving early, and the last bracket closes what is open.
    const text = `[box /]${piece.repeat(REPEATS)}]`;
    const rest =
      { '[box]': 'x'.repeat(REPEATS) + ']', '[box ': 'x', '[box a="': 'x' }[piece] ?? text.slice(7);
    const time = await timeOnce(() => assert.ok(shortcodes.doShortcode(text) === `x${rest}`));
    rows.push([`\`${piece}\``, figure(time)]);
  }
  printTable('Shortcodes', rows);
}
