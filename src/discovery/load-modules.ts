import { pathToFileURL } from 'node:url';
import { assertValid } from '../validation/assertions.ts';
import type { Rule } from '../validation/rules.ts';
import { isObject } from '../validation/values.ts';
import { assertExported, assertNotEdited, assertNoTwins } from './assert-loadable.ts';
import { exportedClasses, type Export } from './exported-classes.ts';
import { explainLoadError } from './explain-load-error.ts';
import { FileError } from './file-error.ts';
import { isModule, needsCompiling } from './file-kinds.ts';
import { listModules } from './list-modules.ts';
import { hasEsbuild } from './loader/esbuild.ts';
import { enableCompiling, importModule } from './loader/import-module.ts';
import { readText } from './read-source.ts';
import { findMarkers } from './wiring-markers.ts';

/** The options of `discover`. */
export interface DiscoverOptions {
  /** Leaves out the files for which it is true. It is given absolute paths. */
  exclude?: ((path: string) => boolean) | undefined;
  /** Loads a module from its `file:` URL, in place of `import()`. For test runners. */
  import?: ((url: string) => Promise<object> | object) | undefined;
  /** Stops the search and, later, removes the subscribers that it added. */
  signal?: AbortSignal | undefined;
}

export interface ModuleText {
  file: string;
  text: string;
}

/** A module that has been imported. */
export interface LoadedModule extends ModuleText {
  exports: Export[];
}

const TYPESCRIPT_IMPORT = /\b(?:from|import|await import\()\s*['"][^'"\n]+\.(?:[cm]?ts|[jt]sx)['"]/;

const EXPORTED_CLASS = /^\s*export (?:default )?class\b/m;

const MODULE: Rule = { test: isObject, expected: "the module's exports" };

/** Imports the modules at a path, one after another. Calls `onLoad` before each. */
export async function loadModules(
  path: string,
  { exclude, signal, import: load = importModule }: DiscoverOptions,
  onLoad?: (file: string) => void,
): Promise<LoadedModule[]> {
  const files = (await listModules(path)).filter((file) => !exclude?.(file));
  if (signal?.aborted) return [];
  const sources = files.flatMap((file) => readUnlessWiring(file) ?? []);
  assertNoTwins(sources);
  sources.forEach(assertExported);
  // This comes before any import, since a JavaScript file may import one of the others.
  if (load === importModule && sources.some(needsCompiler)) enableCompiling();

  const modules: LoadedModule[] = [];
  for (const { file, text } of sources) {
    if (signal?.aborted) return [];
    try {
      onLoad?.(file);
      if (load === importModule) assertNotEdited({ file, text });
      const namespace = await load(pathToFileURL(file).href);
      assertValid('what the import option returns', namespace, MODULE);
      modules.push({ file, text, exports: exportedClasses(file, namespace) });
    } catch (error) {
      throw explainLoadError(file, error);
    }
  }
  return modules;
}

/** Generated wiring declares nothing, and may import a file that is gone. */
function readUnlessWiring(file: string): ModuleText | undefined {
  if (!isModule(file))
    throw new FileError(file, 'Node cannot load it. Write its ending in small letters.');
  const text = readText(file);
  if (!findMarkers(Buffer.from(text)).length) return { file, text };
  if (!EXPORTED_CLASS.test(text)) return undefined;
  const problem = 'it has generated wiring, so it is not searched. Move its class to another file.';
  throw new FileError(file, problem);
}

/** Without esbuild, JavaScript's imports are left to Node, which may be able to strip the types. */
function needsCompiler({ file, text }: ModuleText): boolean {
  return needsCompiling(file) || (TYPESCRIPT_IMPORT.test(text) && hasEsbuild());
}
