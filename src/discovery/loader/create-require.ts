import Module, { createRequire } from 'node:module';
import { propertyOf } from '../../validation/values.ts';
import { FileError, messageOf } from '../file-error.ts';
import { needsCompiling } from '../file-kinds.ts';
import { compile, type Compiled } from './compile.ts';
import { resolveLikeTsc } from './resolve-like-tsc.ts';

/** Node has no public way to run source text as a module. Every loader uses this method. */
interface CompilableModule extends Module {
  _compile(source: string, file: string, format: Compiled['format']): void;
}

/** Before Node 26, the imports of an ES module that is required do not pass through module hooks. */
const IMPORT_FAILURE = /^ERR_(MODULE_NOT_FOUND|UNKNOWN_FILE_EXTENSION|UNSUPPORTED_DIR_IMPORT)$/;

/** The files whose code has begun to run. Node also caches a module that it has only read. */
const started = new Set<string>();

/**
 * The `require` of a compiled file, which calls this before all else. It differs from Node's in
 * that it resolves as tsc does and compiles what it loads. Module hooks cannot do that job before
 * Node 26, and `require.extensions` would change how the host's own files load.
 */
export function createCompilingRequire(importer: string): NodeJS.Require {
  started.add(importer);
  const nodeRequire = createRequire(importer);

  function resolve(specifier: string, options?: NodeJS.RequireResolveOptions): string {
    try {
      return nodeRequire.resolve(specifier, options);
    } catch (error) {
      const file = resolveLikeTsc(specifier, importer, 'require');
      if (file) return file;
      throw error;
    }
  }

  function require(specifier: string): unknown {
    const file = resolve(specifier);
    return needsCompiling(file) ? requireCompiled(file, nodeRequire.cache) : nodeRequire(file);
  }

  return Object.assign(require, nodeRequire, {
    resolve: Object.assign(resolve, nodeRequire.resolve),
  });
}

function requireCompiled(file: string, cache: NodeJS.Require['cache']): unknown {
  const cached = cache[file];
  if (cached && (cached.loaded || started.has(file))) return cached.exports;

  const { source, format } = compile(file);
  const module = (cached ??
    Object.assign(new Module(file), { filename: file })) as CompilableModule;
  cache[file] = module;
  try {
    module._compile(source, file, format);
  } catch (cause) {
    delete cache[file];
    started.delete(file);
    if (format !== 'module' || !IMPORT_FAILURE.test(String(propertyOf(cause, 'code')))) throw cause;
    const advice =
      'Before Node 26, an ES module that CommonJS requires cannot import TypeScript. Make both files ES modules, or both .cts.';
    throw new FileError(file, `${messageOf(cause)}. ${advice}`, { cause });
  }
  module.loaded = true;
  return module.exports;
}
