import { readFileSync } from 'node:fs';
import { isTypeScript } from '../file-kinds.ts';
import { resolveLikeTsc } from '../loader/resolve-like-tsc.ts';
import { bindingsOfExport, readTopLevel, type TopLevel } from './bindings.ts';
import { parseModule } from './syntax-tree.ts';

/** Tells which exports are abstract classes, and follows those that are passed on to any file. */
export class AbstractExports {
  readonly #topLevels = new Map<string, TopLevel | undefined>();

  has(file: string, exportName: string, visited = new Set<string>()): boolean {
    const key = `${exportName} of ${file}`;
    if (!isTypeScript(file) || visited.has(key)) return false;
    visited.add(key);
    if (!this.#topLevels.has(file)) this.#topLevels.set(file, readIfPossible(file));
    const topLevel = this.#topLevels.get(file);
    if (!topLevel) return false;

    const bindings = topLevel.exports.has(exportName)
      ? bindingsOfExport(topLevel, exportName)
      : topLevel.bindings.filter(({ node }) => node.type === 'ExportAllDeclaration');
    return bindings.some(({ node, imports: [passedOn] }) => {
      if (node.type === 'ClassDeclaration') return !!node.abstract;
      const name = node.type === 'ExportAllDeclaration' ? exportName : passedOn?.name;
      if (!passedOn || !name) return false;
      const target = resolveLikeTsc(passedOn.specifier, file, 'import');
      return !!target && this.has(target, name, visited);
    });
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
