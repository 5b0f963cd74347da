import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Untyped } from '../core/values.ts';
import {
  isSameMethod,
  type Declaration,
  type DeclarationInit,
} from '../declarations/declaration.ts';
import { getDeclarations } from '../declarations/get-declarations.ts';
import type { Class } from '../declarations/methods.ts';
import { lineageOf, readSources, type Module, type Sources } from './docblocks/read-sources.ts';
import { exportedClasses, type Export } from './exported-classes.ts';
import { inFile } from './file-error.ts';
import { importModule } from './import-module.ts';
import { listModules } from './list-modules.ts';
import { findMarkers } from './wiring-markers.ts';

export interface ScanOptions {
  /** Leaves out the files for which it is true. It is given absolute paths. */
  exclude?: ((path: string) => boolean) | undefined;
  /** Loads a module from its `file:` URL, in place of `import()`. For test runners. */
  import?: ((url: string) => Promise<object> | object) | undefined;
  /** Stops the search and, later, removes the subscribers that it added. */
  signal?: AbortSignal | undefined;
}

/** A class that declares hooks, and where to import it from. */
export interface Found extends Export {
  file: string;
  /** What only its source text declares. */
  docblocks: DeclarationInit[];
  /** All that it declares. */
  declarations: Declaration[];
}

/** Imports the modules under a folder, and gives the classes that are to be its subscribers. */
export async function scan(folder: string, options: ScanOptions): Promise<Found[]> {
  const modules = await importAll(folder, options);
  const sources = await readSources(modules);
  const parents = new Set(
    modules.flatMap(({ exports }) => exports.flatMap(({ Class }) => lineageOf(Class).slice(1))),
  );
  const taken = new Set<Class>();
  const found: Found[] = [];

  for (const { file, exports } of modules) {
    for (const each of exports) {
      const { Class } = each;
      const source = sources.get(Class);
      const isLeftOut = parents.has(Class) || source?.isAbstract || (Class as Untyped).addsItself;
      // A class counts in the module that defines it, so that an index file changes nothing.
      if (isLeftOut || taken.has(Class) || (source?.file ?? file) !== file) continue;
      taken.add(Class);

      const docblocks = inheritedDocblocks(Class, sources);
      const declarations = await inFile(file, () =>
        getDeclarations(Class, { declarations: docblocks }),
      );
      if (declarations.length) found.push({ ...each, file, docblocks, declarations });
    }
  }
  return found;
}

async function importAll(
  folder: string,
  { exclude, signal, import: load = importModule }: ScanOptions,
): Promise<Module[]> {
  const modules: Module[] = [];
  for (const file of await listModules(folder)) {
    if (signal?.aborted) return [];
    if (exclude?.(file)) continue;
    await inFile(file, async () => {
      const text = readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
      // Generated wiring declares nothing, and may import a file that is gone.
      if (findMarkers(text).length) return;
      modules.push({
        file,
        text,
        exports: exportedClasses(file, (await load(pathToFileURL(file).href)) as Untyped),
      });
    });
  }
  return modules;
}

/** As with decorators, the tags on an override replace those on the parent's method. */
function inheritedDocblocks(Class: Class, sources: Sources): DeclarationInit[] {
  return lineageOf(Class)
    .map((each) => sources.get(each)?.declarations ?? [])
    .reduceRight((inherited, own) => [
      ...inherited.filter((old) => !own.some((each) => isSameMethod(each, old))),
      ...own,
    ]);
}
