import { groupBy } from '../../collections/group-by.ts';
import type { LoadedModule } from '../load-modules.ts';
import { AbstractExports } from './abstract-exports.ts';
import { bindingsOfExport } from './bindings.ts';
import { pairClasses, type ExportedClass } from './pair-classes.ts';
import { readModule } from './read-module.ts';
import type { Sources } from './read-sources.ts';
import type { SourceClass, SourceModule } from './source-class.ts';

/** Parses the modules, and gives what their text says of the exported classes and their ancestors. */
export function findSources(loaded: LoadedModule[]): Sources {
  const modules = loaded.map(({ file, text }) => readModule(file, text));
  const exports = modules.flatMap((module, index) =>
    loaded[index]!.exports.map(({ Class, exportName = 'default' }): ExportedClass => {
      return { Class, module, exportName, source: exportedSource(module, exportName) };
    }),
  );
  const pairs = pairClasses(modules, exports);
  const abstractExports = new AbstractExports(modules);

  const sources: Sources = new Map();
  for (const [Class, { declarations }] of pairs) sources.set(Class, { declarations });
  for (const [Class, routes] of groupBy(exports, (each) => each.Class)) {
    const source = routes.findLast((each) => each.source)?.source ?? pairs.get(Class);
    sources.set(Class, {
      declarations: pairs.get(Class)?.declarations ?? [],
      file: routes.find(({ module }) => module.file === source?.file)?.module.file,
      isAbstract:
        source?.isAbstract ??
        routes.some(({ module, exportName }) => abstractExports.of(module.file).has(exportName)),
    });
  }
  return sources;
}

function exportedSource(module: SourceModule, exportName: string): SourceClass | undefined {
  const values = bindingsOfExport(module, exportName).map(({ node }) =>
    node.type === 'VariableDeclarator' ? node.init : node,
  );
  return module.classes.find(({ node }) => values.some((value) => value === node));
}
