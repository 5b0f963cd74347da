import { pathToFileURL } from 'node:url';
import { DEFINITIONS } from '../../core/plugin-api-options.ts';
import type { DefinitionData } from '../../definitions/definition.ts';
import { FileError } from '../../discovery/file-error.ts';
import { importModule } from '../../discovery/loader/import-module.ts';
import { ownRequire } from '../../discovery/loader/own-url.ts';
import { show } from '../../validation/messages.ts';

/** A defined hook as plain data, which can leave the process that loaded it. */
export interface Hook extends Omit<DefinitionData, 'schema' | 'until'> {
  name: string;
  exportName: string;
  schema?: true | undefined;
  until?: true | undefined;
  description?: string | undefined;
  args?: string[] | undefined;
}

/** The hooks that a loaded module exports. One that several exports share counts once. */
export async function findHooks(file: string): Promise<Hook[]> {
  const namespace = await importModule(pathToFileURL(file).href);
  // Node guesses the names of a CommonJS module from its text. `module.exports` has them all.
  const exports = Object.entries({ ...namespace, ...ownRequire.cache[file]?.exports });
  const found = new Map<string, { exportName: string; data: DefinitionData }>();
  for (const [exportName, hooks] of exports.filter(([, value]) => DEFINITIONS.test(value))) {
    for (const [name, data] of Object.entries(hooks as Record<string, DefinitionData>)) {
      if (!found.has(name)) found.set(name, { exportName, data });
      if (found.get(name)!.data === data) continue;
      throw new FileError(file, `its exports define ${show(name)} twice. Export only one of them.`);
    }
  }
  if (!found.size) throw new FileError(file, 'it has no hooks. Export what defineHooks() returns.');
  return [...found].map(([name, { exportName, data }]) => {
    return { name, exportName, ...data, schema: data.schema && true, until: data.until && true };
  });
}
