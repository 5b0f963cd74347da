import { figure, printTable, progress, ratio } from '../output.ts';
import type { Part, Settings } from '../part.ts';
import { pathOf, runProcesses } from '../processes.ts';
import { GROWTHS } from './works.ts';

/** With 128 MiB for new objects, most rounds end before the garbage collector has to run. */
const NODE_FLAGS = ['--min-semi-space-size=128', '--max-semi-space-size=128'];

function toRow(name: string, { repeats, items }: Settings): string[] {
  progress(name);
  const args = [...NODE_FLAGS, pathOf('growth-probe'), name, String(items)];
  const results = runProcesses<{ small: number; large: number }>(repeats, args);
  const small = results.map((result) => result.small);
  const large = results.map((result) => result.large);
  return [name, figure(small), figure(large), ratio(large, small)];
}

export const growth: Part = {
  rows: Object.keys(GROWTHS),
  report(names, settings) {
    const sizes = [settings.items, 10 * settings.items];
    printTable('Growth', [
      ['Work', ...sizes.map((size) => `${size.toLocaleString('en-US')}, ms`), 'Ratio'],
      ...names.map((name) => toRow(name, settings)),
    ]);
  },
};
