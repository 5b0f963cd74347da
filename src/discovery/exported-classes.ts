import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isObject } from '../core/values.ts';
import { isClass, type Class } from '../declarations/methods.ts';

/** How to get at a class from outside its module. */
export interface Export {
  isCommonJS: boolean;
  /** The name of the export, or nothing for a class that is `module.exports` itself. */
  name: string | undefined;
}

const { cache } = createRequire(import.meta.url);

/** The classes that a loaded module exports, each under every name that it has, sorted by name. */
export function exportedClasses(file: string, namespace: { default?: unknown }): [Class, Export][] {
  // Node guesses the names of a CommonJS module from its text. `module.exports` has them all.
  const commonJS = cache[realpathSync(file)];
  const isCommonJS = !!commonJS && 'default' in namespace && commonJS.exports === namespace.default;
  const exports = isCommonJS ? namespace.default : namespace;
  if (!isObject(exports)) return [];

  const named = Object.entries(exports).sort(([a], [b]) => (a < b ? -1 : 1));
  return [[undefined, exports] as const, ...named].flatMap(([name, value]) =>
    isClass(value) ? [[value, { isCommonJS, name }] as [Class, Export]] : [],
  );
}
