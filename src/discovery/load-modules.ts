import { pathToFileURL } from 'node:url';
import { assertValid } from '../validation/assertions.ts';
import type { Rule } from '../validation/rules.ts';
import { isObject } from '../validation/values.ts';
import { exportedClasses, type Export } from './exported-classes.ts';
import { FileError, messageOf, toFileError } from './file-error.ts';
import { needsCompiling } from './file-kinds.ts';
import { listModules } from './list-modules.ts';
import { enableCompiling, importModule } from './loader/import-module.ts';
import { readSource } from './read-source.ts';
import { findMarkers } from './wiring-markers.ts';

export interface LoadOptions {
  /** Leaves out the files for which it is true. It is given absolute paths. */
  exclude?: ((path: string) => boolean) | undefined;
  /** Loads a module from its `file:` URL, in place of `import()`. For test runners. */
  import?: ((url: string) => Promise<object> | object) | undefined;
  /** Stops the search and, later, removes the subscribers that it added. */
  signal?: AbortSignal | undefined;
}

/** A module that has been imported. */
export interface LoadedModule {
  file: string;
  text: string;
  exports: Export[];
}

const MODULE: Rule = { test: isObject, expected: "the module's exports" };

/** Imports the modules at a path, one after another. Calls `onLoad` before each. */
export async function loadModules(
  path: string,
  { exclude, signal, import: load = importModule }: LoadOptions,
  onLoad?: (file: string) => void,
): Promise<LoadedModule[]> {
  const files = (await listModules(path)).filter((file) => !exclude?.(file));
  // This comes before any import, since a JavaScript file may import one of the others.
  if (load === importModule && files.some(needsCompiling)) enableCompiling();

  const modules: LoadedModule[] = [];
  for (const file of files) {
    if (signal?.aborted) return [];
    try {
      const bytes = readSource(file);
      // Generated wiring declares nothing, and may import a file that is gone.
      if (findMarkers(bytes).length) continue;
      onLoad?.(file);
      const namespace = await load(pathToFileURL(file).href);
      assertValid('what the import option returns', namespace, MODULE);
      // Unlike `toString`, a decoder drops the byte order mark.
      const text = new TextDecoder().decode(bytes);
      modules.push({ file, text, exports: exportedClasses(file, namespace) });
    } catch (error) {
      throw explainMissingExport(file, error) ?? toFileError(file, error);
    }
  }
  return modules;
}

/** tsc accepts such an import in some cases, so Node's message alone would be a puzzle. */
function explainMissingExport(file: string, cause: unknown): FileError | undefined {
  const message = messageOf(cause);
  if (!needsCompiling(file) || !message.includes('does not provide an export named')) {
    return undefined;
  }
  const advice =
    'If that is a type, mark it with "type". If the module is CommonJS or JSON, import its default export.';
  return new FileError(file, `${message}. ${advice}`, { cause });
}
