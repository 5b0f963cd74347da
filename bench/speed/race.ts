import { fork, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { BASELINE } from '../baseline.ts';
import { progress } from '../output.ts';
import type { Settings } from '../part.ts';
import { BENCH_FOLDER, PRODUCTION } from '../processes.ts';
import { ALL_WORKS } from './works/index.ts';

/** For each column, the nanoseconds that one turn took in each race. */
export type Times = Map<string, number[]>;

/** A column of a work, and the copy of the benchmark that runs it. */
type Entrant = { column: string; folder: string };

const SAMPLES = 25;

function reply(child: ChildProcess): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error(`A sampler failed: ${child.spawnargs.join(' ')}`));
    child.once('exit', fail).once('message', (message) => {
      child.off('exit', fail);
      resolve(message);
    });
  });
}

/**
 * Starts a process for each column and lets them take turns. Keeps each one's fastest sample: on
 * shared cores the same code varies twofold, and other people's work only ever adds time.
 */
async function race(work: string, entrants: Entrant[], samples: number): Promise<number[]> {
  const samplers: ChildProcess[] = [];
  for (const { column, folder } of entrants) {
    const child = fork(join(folder, 'sampler.js'), [work, column], { env: PRODUCTION });
    await reply(child);
    samplers.push(child);
  }

  const fastest = entrants.map(() => Infinity);
  for (let sample = 0; sample < samples; sample++) {
    for (const [index, child] of samplers.entries()) {
      child.send('sample');
      fastest[index] = Math.min(fastest[index]!, (await reply(child)) as number);
    }
  }
  for (const child of samplers) child.disconnect();
  return fastest;
}

/** Races a work's columns several times, since V8 does not optimize alike in every process. */
export async function measure(work: string, { repeats, baseline }: Settings): Promise<Times> {
  const { isCold, columns } = ALL_WORKS[work]!;
  const names = Object.keys(columns);
  const entrants = names.map((column) => ({ column, folder: BENCH_FOLDER }));
  if (baseline) {
    entrants.push({ column: names[0]!, folder: baseline.benchFolder });
    names.push(BASELINE);
  }
  // A cold process gives one sample only, so it takes more of them to get a steady figure.
  const raceCount = isCold ? 2 * repeats + 1 : repeats;
  const races: number[][] = [];
  while (races.length < raceCount) {
    progress(`${work}, process ${races.length + 1}`);
    races.push(await race(work, entrants, isCold ? 1 : SAMPLES));
  }
  return new Map(names.map((name, index) => [name, races.map((times) => times[index]!)]));
}
