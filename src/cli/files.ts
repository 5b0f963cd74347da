import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** An absolute path with its links resolved, as far as it exists. */
export function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}

export function readIfPresent(path: string): string {
  return existsSync(path) ? readFileSync(path, 'utf8') : '';
}

/** The `type` in the nearest `package.json`, which may have none. With no such file: `module`. */
export function packageTypeOf(folder: string): string | undefined {
  const text = readIfPresent(join(folder, 'package.json')).replace(/^\uFEFF/, '');
  if (text) return JSON.parse(text).type;
  return dirname(folder) === folder ? 'module' : packageTypeOf(dirname(folder));
}

/** Writes beside the file and then renames, so that nobody ever reads half of it. */
export function replaceFile(path: string, text: string): void {
  const temporary = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(temporary, text, { mode: statSync(path, { throwIfNoEntry: false })?.mode });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
