import {
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { FileError, messageOf } from '../discovery/file-error.ts';
import { readSource } from '../discovery/read-source.ts';

/** An absolute path with its links resolved, as far as it exists. */
export function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}

/** The way from a folder to a file, as an import spells it. */
export function importPath(folder: string, file: string): string {
  const path = relative(folder, file).replaceAll(sep, '/');
  return path.startsWith('../') ? path : `./${path}`;
}

/** A file's bytes. A missing file has none. */
export function readIfPresent(path: string): Buffer {
  if (!existsSync(path)) return Buffer.alloc(0);
  if (statSync(path).isDirectory()) throw new FileError(path, 'it is a folder. Name a file.');
  return readSource(path);
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(resolve(path), { recursive: true });
  } catch (cause) {
    const problem = `this folder cannot be made (${messageOf(cause)}). Choose another.`;
    throw new FileError(path, problem, { cause });
  }
}

/** Writes beside the file and then renames, so that nobody ever reads half of it. */
export function replaceFile(path: string, bytes: Buffer): void {
  const temporary = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
  makeFolder(dirname(path));
  try {
    writeFileSync(temporary, bytes, { mode: statSync(path, { throwIfNoEntry: false })?.mode });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
