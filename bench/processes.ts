import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** In any other mode, `@wordpress/hooks` does extra work in every run. */
export const PRODUCTION = { ...process.env, NODE_ENV: 'production' };

/** The path of another entry of the benchmark, which the build puts beside this code. */
export function pathOf(entry: string): string {
  return fileURLToPath(new URL(`${entry}.js`, import.meta.url));
}

/** Runs Node with these arguments so many times, and returns the JSON that each process printed. */
export function runProcesses<Result>(count: number, args: string[]): Result[] {
  return Array.from({ length: count }, () =>
    JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', env: PRODUCTION })),
  );
}
