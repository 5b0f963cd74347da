import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isObject } from '../core/values.ts';
import { isClass, type Class } from '../declarations/methods.ts';

/** A class, and how to get at it from outside its module. */
export interface Export {
  Class: Class;
  /** Nothing for a class that is `module.exports` itself. */
  exportName: string | undefined;
  /** Whether `import` gives it by that name. If not, the default import of CommonJS leads to it. */
  isImportable: boolean;
}

const { cache } = createRequire(import.meta.url);

/** The classes that a loaded module exports, each under every name that it has, sorted by name. */
export function exportedClasses(file: string, namespace: Record<string, unknown>): Export[] {
  // Node guesses the names of a CommonJS module from its text. `module.exports` has them all.
  const commonJS = cache[realpathSync(file)];
  const isCommonJS = !!commonJS && 'default' in namespace && commonJS.exports === namespace.default;
  const exports = isCommonJS ? namespace.default : namespace;
  if (!isObject(exports)) return [];

  const named = Object.entries(exports).sort(([a], [b]) => (a < b ? -1 : 1));
  return [[undefined, exports] as const, ...named].flatMap(([exportName, Class]) =>
    isClass(Class)
      ? { Class, exportName, isImportable: !!exportName && namespace[exportName] === Class }
      : [],
  );
}
