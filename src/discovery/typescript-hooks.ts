// Module hooks that load TypeScript through esbuild. They never await, so Node can run them in
// either of its two ways: on a thread of their own, or synchronously.
import { statSync } from 'node:fs';
import { createRequire, type LoadHook, type ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { isTypeScript } from './typescript.ts';

/** TypeScript lets `./a.js` and `./a` mean `./a.ts`. */
export const resolve: ResolveHook = (specifier, context, next) => {
  const parent = context.parentURL;
  if (!parent?.startsWith('file:') || !isTypeScript(parent) || !/^\.\.?(\/|$)/.test(specifier)) {
    return next(specifier, context);
  }
  const candidates = [
    specifier,
    specifier.replace(/\.([cm]?)js$/, '.$1ts'),
    specifier.replace(/\.js$/, '.tsx'),
    ...['.ts', '.tsx', '.js', '/index.ts', '/index.js'].map((ending) => specifier + ending),
  ];
  const isFile = (each: string): boolean => {
    try {
      return statSync(new URL(each, parent)).isFile();
    } catch {
      return false;
    }
  };
  return next(candidates.find(isFile) ?? specifier, context);
};

export const load: LoadHook = (url, context, next) => {
  // Only another loader, such as tsx, gives a TypeScript file one of these formats. It is left to it.
  const isTaken = context.format === 'module' || context.format === 'commonjs';
  if (isTaken || !url.startsWith('file:') || !isTypeScript(new URL(url).pathname))
    return next(url, context);

  const path = fileURLToPath(url);
  const isCommonJS = path.endsWith('.cts');
  // Unlike `transform`, `build` heeds the nearest tsconfig.json, and so `experimentalDecorators`.
  const { outputFiles } = requireEsbuild().buildSync({
    entryPoints: [path],
    outfile: `${path}.js`,
    write: false,
    platform: 'node',
    format: isCommonJS ? 'cjs' : 'esm',
    // With a newer target, decorators are left as they are, and Node cannot parse them.
    target: 'es2022',
    supported: { 'import-attributes': true },
    keepNames: true,
    sourcemap: 'inline',
    logLevel: 'silent',
  });
  return {
    format: isCommonJS ? 'commonjs' : 'module',
    source: outputFiles[0]!.text,
    shortCircuit: true,
  };
};

function requireEsbuild(): typeof import('esbuild') {
  try {
    return createRequire(import.meta.url)('esbuild');
  } catch (cause) {
    throw new Error('Loading TypeScript needs esbuild. Install it with: npm install esbuild', {
      cause,
    });
  }
}
