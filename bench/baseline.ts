import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { BENCH_FOLDER } from './processes.ts';

/** The name of the column that `--baseline` adds. */
export const BASELINE = 'baseline';

/** Another built copy of the package. */
export interface Baseline {
  packageFolder: string;
  /** Holds a copy of the benchmark's code, in which `hookwright` resolves to that package. */
  benchFolder: string;
}

/** Copies the benchmark rather than redirect its imports, since a loader would add to the times. */
export function prepareBaseline(folder: string): Baseline {
  const packageFolder = resolve(folder);
  if (!['package.json', 'dist/index.js'].every((file) => existsSync(join(packageFolder, file)))) {
    throw new Error(`--baseline must be a folder with a built hookwright. "${folder}" is not.`);
  }
  const benchFolder = join(BENCH_FOLDER, '../bench-baseline');
  rmSync(benchFolder, { recursive: true, force: true });
  cpSync(BENCH_FOLDER, benchFolder, { recursive: true });
  // Without a package.json of its own, the copy would find this repository by its name.
  writeFileSync(join(benchFolder, 'package.json'), '{ "type": "module" }');
  mkdirSync(join(benchFolder, 'node_modules'));
  symlinkSync(packageFolder, join(benchFolder, 'node_modules/hookwright'), 'junction');
  return { packageFolder, benchFolder };
}
