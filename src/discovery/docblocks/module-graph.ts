import { realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { groupBy } from '../../collections/group-by.ts';
import { isInstalled } from '../file-kinds.ts';
import { bindingsOfExport, type Binding, type Import } from './bindings.ts';
import type { SourceClass, SourceModule } from './source-class.ts';

const EXTENSION = /\.[cm]?[jt]sx?$/;

/** Follows variables and imports through the scanned modules. In doubt, it follows too many. */
export class ModuleGraph {
  readonly #modules: SourceModule[];
  /** By real path, without the extension. */
  readonly #modulesByPath: Map<string, SourceModule[]>;
  readonly #moduleOf = new Map<Binding, SourceModule>();
  readonly #uses = new Map<Binding, Binding[]>();

  constructor(modules: SourceModule[]) {
    this.#modules = modules;
    this.#modulesByPath = groupBy(modules, ({ file }) => realpathSync(file).replace(EXTENSION, ''));
    for (const module of modules) {
      for (const binding of module.bindings) this.#moduleOf.set(binding, module);
    }
  }

  /** The classes in all the code from which an export may have been made. */
  classesBehind(module: SourceModule, exportName: string): Set<SourceClass> {
    const reached = new Set(mayBeBehind(module, exportName));
    const classes = new Set<SourceClass>();
    for (const binding of reached) {
      const { start, end } = binding.node;
      for (const source of this.#moduleOf.get(binding)!.classes) {
        if (source.node.start! >= start! && source.node.end! <= end!) classes.add(source);
      }
      if (reached.size === this.#moduleOf.size) continue;
      for (const used of this.#usedBy(binding)) reached.add(used);
    }
    return classes;
  }

  #usedBy(binding: Binding): Binding[] {
    if (!this.#uses.has(binding)) {
      const module = this.#moduleOf.get(binding)!;
      // Code that declares nothing may change any variable of its module.
      const local = module.bindings.filter(
        ({ names }) => !names.length || names.some((name) => binding.mentions.includes(name)),
      );
      const imported = binding.imports.flatMap((each) => this.#importedBy(module, each));
      this.#uses.set(binding, [...local, ...imported]);
    }
    return this.#uses.get(binding)!;
  }

  #importedBy(importer: SourceModule, { specifier, name }: Import): Binding[] {
    if (!specifier.startsWith('.')) {
      if (isPackage(specifier, importer.file)) return [];
      // This may be an alias for any of the modules.
      return this.#modules.flatMap((each) => (name ? bindingsOfExport(each, name) : each.bindings));
    }
    const path = resolve(dirname(realpathSync(importer.file)), specifier).replace(EXTENSION, '');
    const targets = this.#modulesByPath.get(path) ?? this.#modulesByPath.get(join(path, 'index'));
    return targets?.flatMap((target) => mayBeBehind(target, name)) ?? [];
  }
}

function isPackage(specifier: string, importer: string): boolean {
  if (isBuiltin(specifier)) return true;
  try {
    return isInstalled(createRequire(importer).resolve(specifier));
  } catch {
    return false;
  }
}

/** An export that the text does not spell out may come from anywhere in its module. */
function mayBeBehind(module: SourceModule, exportName: string | undefined): Binding[] {
  const bindings = exportName ? bindingsOfExport(module, exportName) : [];
  return bindings.length ? bindings : module.bindings;
}
