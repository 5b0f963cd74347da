import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';

const MODULE = /\.([cm]?[jt]s|tsx)$/;
const LEFT_OUT_FILE = /^\.|\.(test|spec)\.\w+$|\.d\.[cm]?ts$/;
const LEFT_OUT_FOLDER = /^\.|^(node_modules|tests?|spec|__tests__|__mocks__)$/;

/** The paths of the modules under a folder, in an order that is the same on every machine. */
export async function listModules(folder: string): Promise<string[]> {
  const stats = await stat(folder).catch(() => undefined);
  if (!stats?.isDirectory()) throw new Error(`${folder}: there is no such folder.`);
  const sortKey = (path: string): string => path.replaceAll('\\', '/').normalize();
  return (await walk(folder, [])).sort((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1));
}

/** Follows links, since that is how a plugin under development is installed, but not in circles. */
async function walk(folder: string, ancestors: string[]): Promise<string[]> {
  const real = await realpath(folder);
  if (ancestors.includes(real)) return [];

  const files: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    const target = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
    if (target.isDirectory()) {
      if (!LEFT_OUT_FOLDER.test(entry.name))
        files.push(...(await walk(path, [...ancestors, real])));
    } else if (MODULE.test(entry.name) && !LEFT_OUT_FILE.test(entry.name)) {
      files.push(path);
    }
  }
  return files;
}
