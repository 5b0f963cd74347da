import { realpathSync } from 'node:fs';
import { isInstalled, isModule } from '../file-kinds.ts';
import type { ModuleText } from '../load-modules.ts';
import { resolveImport } from '../loader/resolve-like-tsc.ts';
import { readText } from '../read-source.ts';
import { readClasses, type SourceClass } from './read-classes.ts';

interface SourceFile {
  text: string;
  classes: SourceClass[];
  imports?: SourceFile[];
  realPath: string;
}

const SPECIFIER = /(?<=\b(?:from\s*|require\(|import\()['"])[^'"\n]+/g;
const PASSES_ON =
  /^\s*export\s*(?:[*{]|default\s+\w+;?\s*$)|\bexports\b.*\brequire\(|__exportStar/m;

/** The scanned files and those that they import. Each is parsed when it is first needed. */
export class SourceFiles {
  /** Both are by real path. */
  readonly #scanned: Map<string, ModuleText>;
  readonly #parsed = new Map<string, SourceFile>();

  constructor(scanned: ModuleText[]) {
    this.#scanned = new Map(scanned.map((module) => [realpathSync(module.file), module]));
  }

  at(path: string): SourceFile {
    const realPath = realpathSync(path);
    if (!this.#parsed.has(realPath)) {
      const scanned = this.#scanned.get(realPath);
      const { file, text } = scanned ?? { file: realPath, text: readText(realPath) };
      const classes = /\bclass\b|@hook/.test(text) ? readClasses(file, text, !!scanned) : [];
      this.#parsed.set(realPath, { realPath, text, classes });
    }
    return this.#parsed.get(realPath)!;
  }

  /** The classes in a file and in those that it imports, directly or by way of index files. */
  classesAround(path: string): SourceClass[] {
    const start = this.at(path);
    const reached = new Set([start]);
    // The loop also visits the files that it adds.
    for (const file of reached) {
      if (file !== start && !PASSES_ON.test(file.text)) continue;
      for (const imported of (file.imports ??= this.#importsOf(file))) reached.add(imported);
    }
    return [...reached].flatMap(({ classes }) => classes);
  }

  /** Packages are left out: they are compiled, and can be very large. */
  #importsOf({ text, realPath }: SourceFile): SourceFile[] {
    return (text.match(SPECIFIER) ?? [])
      .flatMap((specifier) => resolveImport(specifier, realPath) ?? [])
      .filter((path) => isModule(path) && (!isInstalled(path) || this.#scanned.has(path)))
      .map((path) => this.at(path));
  }
}
