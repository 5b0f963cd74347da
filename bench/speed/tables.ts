import { PEERS } from '../libraries/index.ts';
import { figure, printTable, ratio } from '../output.ts';
import type { Part } from '../part.ts';
import { measure, type Times } from './race.ts';
import type { Work } from './work.ts';
import { CONTRACT_WORKS } from './works/contracts.ts';
import { ALL_WORKS, INSPECTOR_WORKS, SPEED_WORKS } from './works/index.ts';

/** The times of each work, by its name. */
type Results = Map<string, Times>;

const NANOSECONDS = { ns: 1, µs: 1e3, ms: 1e6 };

async function measureAll(works: string[], repeats: number): Promise<Results> {
  const results: Results = new Map();
  for (const work of works) results.set(work, await measure(work, repeats));
  return results;
}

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

/** Compares each work's first column with the peers. */
function printRatios(results: Results): void {
  const peers = [...PEERS, 'tseep'].filter((peer) => columnsOf(results).includes(peer));
  const rows = [...results].map(([work, times]) => {
    const [ours] = times.values();
    return [work, ...peers.map((peer) => (times.has(peer) ? ratio(times.get(peer)!, ours!) : ''))];
  });
  printTable('Times faster than', [['Work', ...peers], ...rows]);
}

export const speed: Part = {
  rows: Object.keys(SPEED_WORKS),
  async report(works, { repeats }) {
    const results = await measureAll(works, repeats);
    printTimes('Time', results);
    printRatios(results);
  },
};

/** A part that compares hookwright with itself, and so has no table of ratios. */
function costs(title: string, works: Record<string, Work>): Part {
  return {
    rows: Object.keys(works),
    report: async (names, { repeats }) => printTimes(title, await measureAll(names, repeats)),
  };
}

export const contracts = costs('The cost of a schema and of a timeout', CONTRACT_WORKS);
export const inspector = costs("The inspector's cost", INSPECTOR_WORKS);
