import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { Untyped } from '../core/values.ts';
import {
  isSameMethod,
  type Declaration,
  type DeclarationInit,
} from '../declarations/declaration.ts';
import { getDeclarations } from '../declarations/get-declarations.ts';
import type { Class } from '../declarations/methods.ts';
import type { SourceFile } from './docblocks/source-file.ts';
import { exportedClasses, type Export } from './exported-classes.ts';
import { inFile } from './file-error.ts';
import { importModule } from './import-module.ts';
import { listModules } from './list-modules.ts';

export interface ScanOptions {
  /** Leaves out the files for which it is true. It is given absolute paths. */
  exclude?: ((path: string) => boolean) | undefined;
  /** Loads a module from its `file:` URL, in place of `import()`. For test runners. */
  import?: ((url: string) => Promise<object> | object) | undefined;
  /** Stops the search and, later, removes the subscribers that it added. */
  signal?: AbortSignal | undefined;
}

/** One way to import a class. */
interface Origin extends Export {
  Class: Class;
  file: string;
}

/** A class that declares hooks. */
export interface Found extends Origin {
  /** What only its source text declares. */
  docblocks: DeclarationInit[];
  /** All that it declares. */
  declarations: Declaration[];
}

/** Imports the modules under a folder, and gives the classes that are to be its subscribers. */
export async function scan(folder: string, options: ScanOptions): Promise<Found[]> {
  const { exclude, signal, import: load = importModule } = options;
  const origins: Origin[] = [];
  const ownDocblocks = new Map<Class, DeclarationInit[]>();

  for (const file of await listModules(folder)) {
    if (signal?.aborted) return [];
    if (exclude?.(file)) continue;
    await inFile(file, async () => {
      const classes = exportedClasses(file, await load(pathToFileURL(file).href));
      const source = classes.length
        ? await parseIf(file, (text) => text.includes('@hook'))
        : undefined;
      for (const [Class, how] of classes) {
        origins.push({ ...how, Class, file });
        for (const entry of source?.declarations(Class, how) ?? []) ownDocblocks.set(...entry);
      }
    });
  }

  const parents = new Set(origins.flatMap(({ Class }) => ancestorsOf(Class)));
  const candidates = origins.filter(
    ({ Class }) => !parents.has(Class) && !(Class as Untyped).addsItself,
  );
  const found: Found[] = [];
  for (const origin of await definingOrigins(candidates)) {
    const docblocks = inheritedDocblocks(origin.Class, ownDocblocks);
    const declarations = await inFile(origin.file, () =>
      getDeclarations(origin.Class, { declarations: docblocks }),
    );
    if (declarations.length) found.push({ ...origin, docblocks, declarations });
  }
  return found;
}

/** The parser is large, and most files need none, so it is loaded only on demand. */
async function parseIf(
  file: string,
  isNeeded: (text: string) => boolean,
): Promise<SourceFile | undefined> {
  const text = await readFile(file, 'utf8');
  return isNeeded(text)
    ? new (await import('./docblocks/source-file.ts')).SourceFile(file, text)
    : undefined;
}

/** One origin for each class: the module that defines it, so that an index file changes nothing. */
async function definingOrigins(origins: Origin[]): Promise<Origin[]> {
  const chosen = new Map<Class, Origin>();
  const sources = new Map<string, SourceFile | undefined>();
  for (const origin of origins) {
    const { Class, file } = origin;
    const earlier = chosen.get(Class);
    if (earlier && earlier.file !== file && !sources.has(file)) {
      sources.set(file, await inFile(file, () => parseIf(file, (text) => text.includes('class'))));
    }
    if (!earlier || (earlier.file !== file && sources.get(file)?.defines(origin)))
      chosen.set(Class, origin);
  }
  return origins.filter((origin) => chosen.get(origin.Class) === origin);
}

function ancestorsOf(Class: Class): Class[] {
  const parent = Object.getPrototypeOf(Class);
  return parent && parent !== Function.prototype ? [...ancestorsOf(parent), parent] : [];
}

/** As with decorators, the tags on an override replace those on the parent's method. */
function inheritedDocblocks(Class: Class, own: Map<Class, DeclarationInit[]>): DeclarationInit[] {
  return [...ancestorsOf(Class), Class]
    .map((each) => own.get(each) ?? [])
    .reduce((inherited, added) => [
      ...inherited.filter((old) => !added.some((each) => isSameMethod(each, old))),
      ...added,
    ]);
}
