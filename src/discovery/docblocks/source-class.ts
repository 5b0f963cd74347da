import type { DeclarationInit } from '../../declarations/declaration.ts';
import type { Class } from '../../declarations/methods.ts';

/** A class as its module's text has it. */
export interface SourceClass {
  name: string | undefined;
  text: string;
  /** The methods that it defines itself, static or not. */
  methods: string[];
  isAbstract: boolean;
  /** What its own docblocks declare. */
  declarations: DeclarationInit[];
}

/**
 * Pairs a module's source classes with loaded ones, however those were wrapped or exported.
 * Loaded JavaScript keeps its text, which settles it. A compiled class is known by name and methods.
 */
export function pairUp(sources: SourceClass[], loaded: Class[]): Map<Class, SourceClass> {
  const pairs = new Map<Class, SourceClass>();
  for (const Class of loaded) {
    const text = Function.prototype.toString.call(Class);
    const source = sources.find((each) => each.text === text);
    if (source) pairs.set(Class, source);
  }

  for (const Class of loaded) {
    if (pairs.has(Class)) continue;
    // A named class is made once. A mixin's, which has no name, is made at each use.
    const isFree = (source: SourceClass): boolean =>
      !source.name || ![...pairs.values()].includes(source);
    const source = sources.find((each) => resembles(Class, each) && isFree(each));
    if (source) pairs.set(Class, source);
  }
  return pairs;
}

function resembles(Class: Class, { name, methods }: SourceClass): boolean {
  const isOwn = (method: string): boolean =>
    Object.hasOwn(Class.prototype, method) || Object.hasOwn(Class, method);
  // Compilers call a class that has no name `default`, `default_1`, `_a` or nothing.
  const isNamedSo = name ? Class.name === name : /^$|^_|default/.test(Class.name);
  return isNamedSo && methods.every(isOwn);
}
