import { figure, printTable, progress } from '../output.ts';
import type { Part } from '../part.ts';
import { pathOf, runProcesses } from '../processes.ts';
import { MEMORY_WORKS } from './works.ts';

/** Memory varies far less than time does, so two processes are enough. */
const MAX_REPEATS = 2;

/** V8's compilers are off, since up to a megabyte of their code would count as held. */
const NODE_FLAGS = ['--expose-gc', '--no-opt', '--no-maglev', '--no-sparkplug'];

function toRow(name: string, repeats: number): string[] {
  progress(name);
  const { count, isPerItem } = MEMORY_WORKS[name]!;
  const args = [...NODE_FLAGS, pathOf('memory-probe'), name];
  const totals = runProcesses<number>(Math.min(repeats, MAX_REPEATS), args);
  // V8 frees a little of its own meanwhile, so a work that holds nothing can come out below zero.
  const kilobytes = totals.map((bytes) => Math.max(0, bytes) / 1000 / (isPerItem ? count : 1));
  return [name, figure(kilobytes)];
}

export const memory: Part = {
  rows: Object.keys(MEMORY_WORKS),
  report(names, { repeats }) {
    printTable('Memory', [['Work', 'Held, kB'], ...names.map((name) => toRow(name, repeats))]);
  },
};
