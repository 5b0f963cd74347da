import { realpathSync } from 'node:fs';
import type { Class } from '../declarations/methods.ts';
import { isObject, propertyOf } from '../validation/values.ts';
import { mayBeClass } from './lineage.ts';
import { ownRequire } from './loader/own-url.ts';

/** A class, and how to get at it from outside its module. */
export interface Export {
  Class: Class;
  /** Nothing for a class that is `module.exports` itself. */
  exportName: string | undefined;
  /** Whether `import` gives it by that name. If not, the default import of CommonJS leads to it. */
  isImportable: boolean;
}

/** The classes that a loaded module exports, each under every name that it has, sorted by name. */
export function exportedClasses(file: string, namespace: object): Export[] {
  // Node guesses the names of a CommonJS module from its text. `module.exports` has them all.
  const commonJS = ownRequire.cache[realpathSync(file)];
  const isCommonJS = commonJS && 'default' in namespace && commonJS.exports === namespace.default;
  const exports = isCommonJS ? namespace.default : namespace;
  if (!isObject(exports)) return [];

  const named = Object.entries(exports).sort(([a], [b]) => (a < b ? -1 : 1));
  return [[undefined, exports] as const, ...named].flatMap(([exportName, Class]) => {
    if (!mayBeClass(Class)) return [];
    const isImportable = !!exportName && propertyOf(namespace, exportName) === Class;
    return { Class, exportName, isImportable };
  });
}
