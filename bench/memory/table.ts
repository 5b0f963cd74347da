import { BASELINE } from '../baseline.ts';
import { figure, printTable, progress } from '../output.ts';
import type { Part, Settings } from '../part.ts';
import { runProbe } from '../processes.ts';
import { MEMORY_WORKS } from './works.ts';

/** Memory varies far less than time does, so two processes are enough. */
const MAX_REPEATS = 2;

/** V8's compilers are off, since up to a megabyte of their code would count as held. */
const NODE_FLAGS = ['--expose-gc', '--no-opt', '--no-maglev', '--no-sparkplug'];

function toRow(name: string, settings: Settings): string[] {
  progress(name);
  const { count, isPerItem } = MEMORY_WORKS[name]!;
  const { ours, theirs } = runProbe<number>(
    { file: 'memory-probe.js', nodeFlags: NODE_FLAGS, args: [name] },
    { ...settings, repeats: Math.min(settings.repeats, MAX_REPEATS) },
  );
  // V8 frees a little of its own meanwhile, so a work that holds nothing can come out below zero.
  const toCell = (totals: number[]): string =>
    figure(totals.map((bytes) => Math.max(0, bytes) / 1000 / (isPerItem ? count : 1)));
  return [name, toCell(ours), ...(settings.baseline ? [toCell(theirs)] : [])];
}

export const memory: Part = {
  rows: Object.keys(MEMORY_WORKS),
  report(names, settings) {
    printTable('Memory', [
      ['Work', 'Held, kB', ...(settings.baseline ? [BASELINE] : [])],
      ...names.map((name) => toRow(name, settings)),
    ]);
  },
};
