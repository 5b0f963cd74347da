import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The file of this name in a folder or, failing that, in the nearest folder above it. */
export function nearestFile(name: string, folder: string): string | undefined {
  const file = join(folder, name);
  if (existsSync(file)) return file;
  return dirname(folder) === folder ? undefined : nearestFile(name, dirname(folder));
}
