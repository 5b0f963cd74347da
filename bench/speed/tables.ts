import { BASELINE } from '../baseline.ts';
import { PEERS } from '../libraries/index.ts';
import { figure, printTable, ratio } from '../output.ts';
import type { Part } from '../part.ts';
import { measure, type Times } from './race.ts';
import type { Work } from './work.ts';
import { COST_WORKS } from './works/costs.ts';
import { ALL_WORKS, INSPECTOR_WORKS, SPEED_WORKS } from './works/index.ts';

/** The times of each work, by its name. */
type Results = Map<string, Times>;

const NANOSECONDS = { ns: 1, µs: 1e3, ms: 1e6 };

function columnsOf(results: Results): string[] {
  return [...new Set([...results.values()].flatMap((times) => [...times.keys()]))];
}

function printTimes(title: string, results: Results): void {
  const columns = columnsOf(results);
  const rows = [...results].map(([work, times]) => {
    const { unit } = ALL_WORKS[work]!;
    const cells = columns.map((column) => {
      const inUnit = times.get(column)?.map((time) => time / NANOSECONDS[unit]);
      return inUnit ? figure(inUnit) : '';
    });
    return [`${work}, ${unit}`, ...cells];
  });
  printTable(title, [['Work', ...columns], ...rows]);
}

/** Compares each work's first column with those of these columns that it has. */
function printRatios(results: Results, candidates: string[]): void {
  const others = candidates.filter((column) => columnsOf(results).includes(column));
  if (others.length === 0) return;
  const rows = [...results].map(([work, times]) => {
    const [ours] = times.values();
    return [
      work,
      ...others.map((other) => (times.has(other) ? ratio(times.get(other)!, ours!) : '')),
    ];
  });
  printTable('Times faster than', [['Work', ...others], ...rows]);
}

function timedPart(title: string, works: Record<string, Work>, compareWith: string[]): Part {
  return {
    rows: Object.keys(works),
    async report(names, settings) {
      const results: Results = new Map();
      for (const name of names) results.set(name, await measure(name, settings));
      printTimes(title, results);
      printRatios(results, [...compareWith, BASELINE]);
    },
  };
}

export const speed = timedPart('Time', SPEED_WORKS, [...PEERS, 'tseep']);
export const costs = timedPart('Costs, on a filter with 10 callbacks', COST_WORKS, ['without']);
export const inspector = timedPart("The inspector's cost", INSPECTOR_WORKS, []);
