import { groupBy } from '../../collections/group-by.ts';
import type { DeclarationInit } from '../../declarations/declaration.ts';
import type { Class } from '../../declarations/methods.ts';
import { isString } from '../../validation/values.ts';

/** A class as its module's text has it. */
export interface SourceClass {
  name: string | undefined;
  /** Nothing for a class that is nested in other code. */
  exportName: string | undefined;
  /** Whether it is written in a function, as a mixin's class is, and so made at each call. */
  isInFactory: boolean;
  text: string;
  /** The methods that it defines itself, static or not. */
  methods: string[];
  isAbstract: boolean;
  /** What its own docblocks declare. */
  declarations: DeclarationInit[];
}

/** Compilers call a class that has no name `default`, `default_1`, `_a` or nothing. */
const MADE_UP_NAME = /^$|^_|default/;

/**
 * Pairs source classes with loaded ones, however those were wrapped or exported. Loaded JavaScript
 * keeps its text, which settles it. A compiled class is known by its name and methods.
 */
export function pairUp(sources: SourceClass[], loaded: Class[]): Map<Class, SourceClass> {
  const byText = groupBy(sources, ({ text }) => text);
  const byName = groupBy(sources, ({ name }) => name);
  const pairs = new Map<Class, SourceClass>();

  for (const Class of loaded) {
    const text = Function.prototype.toString.call(Class);
    const namesake = byName.get(Class.name)?.find((source) => source.text === text);
    const source = namesake ?? byText.get(text)?.[0];
    if (source) pairs.set(Class, source);
  }

  const paired = new Set(pairs.values());
  for (const Class of loaded) {
    if (pairs.has(Class) || !isString(Class.name)) continue;
    const fits = (source: SourceClass): boolean =>
      (source.isInFactory || !paired.has(source)) && hasOwnMethods(Class, source.methods);
    const source =
      byName.get(Class.name)?.find(fits) ??
      (MADE_UP_NAME.test(Class.name) ? byName.get(undefined)?.find(fits) : undefined);
    if (!source) continue;
    pairs.set(Class, source);
    paired.add(source);
  }
  return pairs;
}

function hasOwnMethods(Class: Class, methods: string[]): boolean {
  return methods.every(
    (method) => Object.hasOwn(Class.prototype, method) || Object.hasOwn(Class, method),
  );
}
