// A loaded class does not say where it was written, and any compiler may have changed its text.
// So its source is worked out from the evidence, the strongest first. No pair is ever replaced.
import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../collections/group-by.ts';
import type { Class } from '../../declarations/methods.ts';
import { FileError } from '../file-error.ts';
import { needsCompiling } from '../file-kinds.ts';
import { lineageOf } from '../lineage.ts';
import { ModuleGraph } from './module-graph.ts';
import {
  hasMethods,
  resembles,
  resemblesLoosely,
  type SourceClass,
  type SourceModule,
} from './source-class.ts';
import { hasHookTag } from './tags.ts';

/** A loaded class, and an export that gives it. */
export interface ExportedClass {
  Class: Class;
  module: SourceModule;
  exportName: string;
  /** The class that the text exports under this name, if it is as plain as `export class A`. */
  source: SourceClass | undefined;
}

/** Pairs the exported classes and their ancestors with their sources. Throws rather than guess. */
export function pairClasses(
  modules: SourceModule[],
  exports: ExportedClass[],
): Map<Class, SourceClass> {
  const graph = new ModuleGraph(modules);
  const sources = modules.flatMap(({ classes }) => classes);
  const pairs = new Map<Class, SourceClass>();
  const paired = new Set<SourceClass>();
  const routes = groupBy(
    exports.flatMap((route) => lineageOf(route.Class).map((Class) => ({ Class, route }))),
    ({ Class }) => Class,
  );

  function pair(Class: Class, source: SourceClass | undefined): void {
    if (!source || pairs.has(Class)) return;
    pairs.set(Class, source);
    paired.add(source);
  }

  /** Pairs each class that is left with the one of its candidates that its exports lead to. */
  function pairRest(candidatesFor: (Class: Class) => SourceClass[]): void {
    for (const [Class, found] of routes) {
      if (pairs.has(Class)) continue;
      const free = candidatesFor(Class).filter((each) => each.isInFactory || !paired.has(each));
      const leads = found.map(({ route }) => route);
      pair(Class, choose(Class, free, leads, graph));
    }
  }

  for (const { Class, source } of exports) {
    // A class decorator may have put a subclass or a wrapper in the class's place.
    if (source) pair(lineageOf(Class).find((each) => resembles(each, source)) ?? Class, source);
  }

  // Stripped of its comments, a compiled class can have the very text of an untagged one.
  const verbatim = sources.filter(({ file, text }) => !needsCompiling(file) || hasHookTag(text));
  const byText = groupBy(verbatim, ({ text }) => text);
  // The text of an ES5 class is only that of its constructor, so the methods count too.
  pairRest((Class) => byText.get(textOf(Class))?.filter((each) => hasMethods(Class, each)) ?? []);

  pairRest((Class) => sources.filter((source) => resembles(Class, source)));

  const unused = sources.filter((source) => source.declarations.length && !paired.has(source));
  pairRest((Class) => unused.filter((source) => resemblesLoosely(Class, source)));
  return pairs;
}

function choose(
  Class: Class,
  candidates: SourceClass[],
  routes: ExportedClass[],
  graph: ModuleGraph,
): SourceClass | undefined {
  if (!candidates.length) return undefined;
  // Text with a tag in it is no coincidence, by whatever way the class came.
  if (candidates.length === 1 && isTaggedText(Class, candidates[0]!)) return candidates[0];

  const [nearest] = routes
    .map((route) => {
      const behind = graph.classesBehind(route.module, route.exportName);
      return { route, reached: candidates.filter((source) => behind.has(source)) };
    })
    .filter(({ reached }) => reached.length)
    .sort((a, b) => a.reached.length - b.reached.length);
  if (!nearest) return undefined;

  const best = likeliest(nearest.reached, nearest.route.module);
  const tagged = best.find(({ declarations }) => declarations.length);
  const rival = best.find((each) => !isDeepStrictEqual(each.declarations, tagged?.declarations));
  if (tagged && rival) throw ambiguityError(tagged, rival, nearest.route);
  return best[0];
}

/** Those that account for the most methods and, of these, the module's own plain classes if any. */
function likeliest(candidates: SourceClass[], { file }: SourceModule): SourceClass[] {
  const most = Math.max(...candidates.map(({ methods }) => new Set(methods).size));
  const fullest = candidates.filter(({ methods }) => new Set(methods).size === most);
  const own = fullest.filter(
    (source) => source.file === file && source.name && !source.isInFactory,
  );
  return own.length ? own : fullest;
}

function isTaggedText(Class: Class, { text }: SourceClass): boolean {
  return hasHookTag(text) && textOf(Class) === text;
}

function textOf(Class: Class): string {
  return Function.prototype.toString.call(Class);
}

function ambiguityError(tagged: SourceClass, rival: SourceClass, route: ExportedClass): FileError {
  const problem =
    `once loaded, this class looks like the one at ${rival.file}:${rival.node.loc!.start.line}, ` +
    `so it is unclear whose @hook tags apply to the export "${route.exportName}" of ${route.module.file}. ` +
    'Give the two classes different names, or use decorators or getActions().';
  return new FileError(tagged.file, problem, { line: tagged.node.loc!.start.line });
}
