// A loaded class does not say where it was written, and any compiler may have changed its text. So
// it is looked for by name: in the file that exports or extends it, and then in what that imports.
import { isDeepStrictEqual } from 'node:util';
import { methodsOf, type Class } from '../../declarations/methods.ts';
import { FileError } from '../file-error.ts';
import { writtenClassesOf } from '../lineage.ts';
import type { ModuleText } from '../load-modules.ts';
import type { SourceClass } from './read-classes.ts';
import type { Route, Sources } from './read-sources.ts';
import { SourceFiles } from './source-files.ts';
import { hasHookTag } from './tags.ts';

const NOT_LOADED =
  'this class has @hook tags, but no exported class or ancestor of one has its name. Name it and export it, or use decorators or getActions().';

/** Adds to `sources` the exported classes and ancestors that it lacks. Loses no tag, or throws. */
export function pairClasses(modules: ModuleText[], routes: Route[], sources: Sources): void {
  const files = new SourceFiles(modules);
  const tagged = modules.filter(({ text }) => hasHookTag(text));
  const written = tagged.flatMap(({ file }) => files.at(file).classes);
  const paired = new Set<SourceClass>();
  /** Such as a package's class, for which the file of each subclass would otherwise be parsed. */
  const notFound = new Set<Class>();

  function find(Class: Class, names: unknown[], near: string[]): SourceClass | undefined {
    const fits = (source: SourceClass): boolean =>
      (source.isInFactory || !paired.has(source)) && matches(source, Class, names);
    const inFile = files.at(near[0]!).classes.filter(fits);
    // Mixins are combined from anywhere, so among them the nearest is no likelier than the next.
    if (inFile.some(({ isInFactory }) => !isInFactory)) return choose(inFile, names);
    const around = new Set(near.flatMap((file) => files.classesAround(file)));
    return choose([...around].filter(fits), names);
  }

  for (const { Class: Exported, exportName = 'default', file } of routes) {
    const lineage = writtenClassesOf(Exported);
    const isSettled = (Class: Class): boolean =>
      sources.has(Class) || (Class !== Exported && notFound.has(Class));
    if (lineage.every(isSettled)) continue;
    const near = [file];
    for (const Class of lineage) {
      near.unshift(sources.get(Class)?.file ?? near[0]!);
      if (sources.get(Class)?.declarations) continue;
      const names = Class === Exported ? [Class.name, exportName] : [Class.name];
      const source = find(Class, names, near);
      if (!source) {
        notFound.add(Class);
        continue;
      }
      sources.set(Class, source);
      paired.add(source);
      near.unshift(source.file);
      // A decorator may have put a subclass in the place of an abstract class.
      if (source.isAbstract && source.file === file && source.name === exportName)
        sources.set(Exported, source);
    }
  }
  const lost = written.find((source) => source.declarations.length && !paired.has(source));
  if (lost) throw new FileError(lost.file, NOT_LOADED, lost);
}

function matches(source: SourceClass, Class: Class, names: unknown[]): boolean {
  const { name, otherNames, methods } = source;
  // Any property counts, since a decorator that binds a method turns it into a getter.
  const isOwn = (method: string): boolean =>
    Object.hasOwn(Class.prototype, method) || Object.hasOwn(Class, method);
  if (!methods.every(isOwn)) return false;
  // esbuild makes it `_Seo` if the class refers to itself.
  if (name && [name, `_${name}`].includes(Class.name)) return true;
  // Any other name proves less, so then the class must have no further methods.
  const hasOthers = methodsOf(Class.prototype).some(
    (each) => isOwn(each) && !methods.includes(each),
  );
  return !hasOthers && (names.includes(name) || !!otherNames?.test(Class.name));
}

/** The one with the very name, if any has. Throws if it has a rival with other tags. */
function choose(candidates: SourceClass[], names: unknown[]): SourceClass | undefined {
  const named = candidates.filter(({ name }) => names.includes(name));
  const [source, ...rivals] = named.length ? named : candidates;
  const rival = rivals.find((each) => !isDeepStrictEqual(each.declarations, source!.declarations));
  if (!rival) return source;
  const problem = `once loaded, this class looks like the one at ${rival.file}:${rival.line}, so it is unclear whose @hook tags apply. Give the two classes different names.`;
  throw new FileError(source!.file, problem, source);
}
