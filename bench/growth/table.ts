import { BASELINE } from '../baseline.ts';
import { figure, printTable, progress, ratio } from '../output.ts';
import type { Part, Settings } from '../part.ts';
import { runProbe } from '../processes.ts';
import { GROWTHS } from './works.ts';

type Result = { small: number; large: number };

/** With 128 MiB for new objects, most rounds end before the garbage collector has to run. */
const NODE_FLAGS = ['--min-semi-space-size=128', '--max-semi-space-size=128'];

function toCells(results: Result[]): string[] {
  const small = results.map((result) => result.small);
  const large = results.map((result) => result.large);
  return [figure(small), figure(large), ratio(large, small)];
}

function toRow(name: string, settings: Settings): string[] {
  progress(name);
  const args = [name, String(settings.items)];
  const probe = { file: 'growth-probe.js', nodeFlags: NODE_FLAGS, args };
  const { ours, theirs } = runProbe<Result>(probe, settings);
  return [name, ...toCells(ours), ...(settings.baseline ? toCells(theirs) : [])];
}

export const growth: Part = {
  rows: Object.keys(GROWTHS),
  report(names, settings) {
    const sizes = [settings.items, 10 * settings.items];
    const heads = [...sizes.map((size) => `${size.toLocaleString('en-US')}, ms`), 'Ratio'];
    const baselineHeads = settings.baseline ? heads.map((head) => `${BASELINE}: ${head}`) : [];
    printTable('Growth', [
      ['Work', ...heads, ...baselineHeads],
      ...names.map((name) => toRow(name, settings)),
    ]);
  },
};
