import { readFileSync } from 'node:fs';
import { isTypeScript } from '../file-kinds.ts';
import { resolveLikeTsc } from '../loader/resolve-like-tsc.ts';
import { bindingsOfExport, readTopLevel, type Binding, type TopLevel } from './bindings.ts';
import type { SourceModule } from './source-class.ts';
import { parseModule } from './syntax-tree.ts';

/** Tells which exports are abstract classes, and follows those that are passed on to any file. */
export class AbstractExports {
  readonly #namesByFile = new Map<string, Set<string>>();
  readonly #scanned: Map<string, TopLevel>;

  /** These modules have been parsed already. */
  constructor(scanned: SourceModule[]) {
    this.#scanned = new Map(scanned.map((module) => [module.file, module]));
  }

  of(file: string): ReadonlySet<string> {
    const known = this.#namesByFile.get(file);
    if (known) return known;
    // Filed before it is filled, since files may pass each other's exports on in a circle.
    const names = new Set<string>();
    this.#namesByFile.set(file, names);
    const topLevel = isTypeScript(file) && (this.#scanned.get(file) ?? readIfPossible(file));
    if (!topLevel) return names;

    for (const name of topLevel.exports.keys()) {
      const bindings = bindingsOfExport(topLevel, name);
      if (bindings.some((binding) => this.#isAbstract(binding, file))) names.add(name);
    }
    for (const { node } of topLevel.bindings) {
      if (node.type !== 'ExportAllDeclaration') continue;
      for (const name of this.#ofImport(node.source.value, file)) {
        if (name !== 'default' && !topLevel.exports.has(name)) names.add(name);
      }
    }
    return names;
  }

  #isAbstract({ node, imports: [passedOn] }: Binding, file: string): boolean {
    if (node.type === 'ClassDeclaration') return !!node.abstract;
    return !!passedOn?.name && this.#ofImport(passedOn.specifier, file).has(passedOn.name);
  }

  #ofImport(specifier: string, importer: string): ReadonlySet<string> {
    const target = resolveLikeTsc(specifier, importer, 'import');
    return target ? this.of(target) : new Set();
  }
}

function readIfPossible(file: string): TopLevel | undefined {
  try {
    return readTopLevel(parseModule(file, readFileSync(file, 'utf8')).program);
  } catch {
    // A file that has loaded must not fail here. Its classes count as concrete.
    return undefined;
  }
}
