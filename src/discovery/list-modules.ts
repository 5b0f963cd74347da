import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { FileError } from './file-error.ts';
import { isModule } from './file-kinds.ts';

const LEFT_OUT_FILE = /^\.|\.(test|spec)\.\w+$/;
const LEFT_OUT_FOLDER = /^\.|^(node_modules|tests?|spec|__tests__|__mocks__)$/;

/** The modules under a folder, in an order that is the same on every machine, or the one file. */
export async function listModules(path: string): Promise<string[]> {
  const stats = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT' && error.code !== 'ENOTDIR') throw error;
    throw new FileError(path, 'there is no such folder. Give the path of a folder or a module.');
  });
  if (stats.isDirectory()) return sortPaths(await walk(path));
  if (isModule(path.toLowerCase())) return [path];
  throw new FileError(
    path,
    'it is not a module. Give a .js, .mjs, .cjs, .jsx, .ts, .mts, .cts or .tsx file that is not a .d.ts file.',
  );
}

/**
 * Visits each real folder once. Links are followed, since that is how a plugin under development
 * is installed. They come last, so a folder that has a path without links is listed under that.
 */
async function walk(root: string): Promise<string[]> {
  const files: string[] = [];
  const visited = new Set<string>();
  const links: string[] = [];

  async function visit(folder: string): Promise<void> {
    const realFolder = await realpath(folder);
    if (visited.has(realFolder)) return;
    visited.add(realFolder);

    for (const entry of await readdir(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
      if (!target.isDirectory()) {
        if (isModule(entry.name.toLowerCase()) && !LEFT_OUT_FILE.test(entry.name)) files.push(path);
      } else if (!LEFT_OUT_FOLDER.test(entry.name)) {
        if (entry.isSymbolicLink()) links.push(path);
        else await visit(path);
      }
    }
  }

  await visit(root);
  while (links.length) for (const folder of sortPaths(links.splice(0))) await visit(folder);
  return files;
}

/** Neither the kind of slash nor the way in which an accent is stored affects the order. */
function sortPaths(paths: string[]): string[] {
  const keyOf = (path: string): string => path.replaceAll('\\', '/').normalize();
  return paths.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}
