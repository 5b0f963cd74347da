import { fork, type ChildProcess } from 'node:child_process';
import { figure, printTable, progress } from './report.ts';
import { median } from './timing.ts';
import { DIRECT, PEERS, WORKS } from './works.ts';

const PROCESSES = 5;
const ROUNDS = 40;
const COLD_PROCESSES = 11;
const NANOSECONDS = { ns: 1, µs: 1e3, ms: 1e6 };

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
 * Starts a process for each library and lets them take turns. Keeps each one's fastest sample: on
 * shared cores the same code varies twofold, and other people's work only ever adds time.
 */
async function race(
  work: string,
  libraries: string[],
  rounds: number,
): Promise<Map<string, number>> {
  const samplers = new Map<string, ChildProcess>();
  for (const library of libraries) {
    const child = fork(new URL('sampler.js', import.meta.url), [work, library], {
      env: { ...process.env, NODE_ENV: 'production' },
    });
    if (await reply(child)) samplers.set(library, child);
  }

  const fastest = new Map<string, number>();
  for (let round = 0; round < rounds; round++) {
    for (const [library, child] of samplers) {
      child.send('sample');
      const time = (await reply(child)) as number;
      fastest.set(library, Math.min(time, fastest.get(library) ?? Infinity));
    }
  }
  for (const child of samplers.values()) child.disconnect();
  return fastest;
}

/** Nanoseconds for each library: the median of several races. `NaN` if it cannot do the work. */
async function measure(work: string, libraries: string[]): Promise<Map<string, number>> {
  const { isCold } = WORKS[work]!;
  const races: Map<string, number>[] = [];
  while (races.length < (isCold ? COLD_PROCESSES : PROCESSES)) {
    progress(`${work}, process ${races.length + 1}`);
    races.push(await race(work, libraries, isCold ? 1 : ROUNDS));
  }
  return new Map(
    libraries.map((each) => [each, median(races.map((times) => times.get(each) ?? NaN))]),
  );
}

function toRow(work: string, times: Map<string, number>): string[] {
  const { unit } = WORKS[work]!;
  return [
    `${work}, ${unit}`,
    ...Array.from(times.values(), (time) => figure(time / NANOSECONDS[unit])),
  ];
}

export async function reportSpeed(): Promise<void> {
  const columns = ['hookwright', 'plain loop', ...PEERS, DIRECT];
  const rows = [['Work', ...columns]];
  const ratios = [['Work', ...PEERS]];
  for (const work of Object.keys(WORKS)) {
    const times = await measure(work, columns);
    rows.push(toRow(work, times));
    ratios.push([
      work,
      ...PEERS.map((peer) => figure(times.get(peer)! / times.get('hookwright')!)),
    ]);
  }
  printTable('Time', rows);
  printTable('Times faster than', ratios);
}

export async function reportInspector(): Promise<void> {
  const columns = ['hookwright', 'inspecting', 'after stop()'];
  const rows = [['Work', ...columns]];
  for (const work of ['front page, new instance', '10 callbacks, by name']) {
    rows.push(toRow(work, await measure(work, columns)));
  }
  printTable("The inspector's cost", rows);
}
