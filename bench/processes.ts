import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Settings } from './part.ts';

/** In any other mode, `@wordpress/hooks` does extra work in every run. */
export const PRODUCTION = { ...process.env, NODE_ENV: 'production' };

/** Where the build puts this code, and the benchmark's other entries beside it. */
export const BENCH_FOLDER = fileURLToPath(new URL('.', import.meta.url));

/** One of the benchmark's entries that measures something and prints it as JSON. */
interface Probe {
  file: string;
  nodeFlags: string[];
  args: string[];
}

/** Runs a probe once for each repeat. With a baseline, the two copies take turns. */
export function runProbe<Result>(
  { file, nodeFlags, args }: Probe,
  { repeats, baseline }: Settings,
): { ours: Result[]; theirs: Result[] } {
  const runIn = (folder: string): Result =>
    JSON.parse(
      execFileSync(process.execPath, [...nodeFlags, join(folder, file), ...args], {
        encoding: 'utf8',
        env: PRODUCTION,
      }),
    );
  const ours: Result[] = [];
  const theirs: Result[] = [];
  while (ours.length < repeats) {
    ours.push(runIn(BENCH_FOLDER));
    if (baseline) theirs.push(runIn(baseline.benchFolder));
  }
  return { ours, theirs };
}
