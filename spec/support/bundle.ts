import { gzipSync } from 'node:zlib';
import { buildSync, type BuildOptions } from 'esbuild';

function buildForBrowser(contents: string, options: BuildOptions) {
  return buildSync({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    logLevel: 'error',
    ...options,
    write: false,
  }).outputFiles;
}

/** A program's minified bundle for a browser, where a `node:` import would fail the build. */
export function bundle(contents: string, options: BuildOptions = {}): string {
  return buildForBrowser(contents, options)[0]!.text;
}

/** Bytes, minified and gzipped, of a program that imports these names. */
export function sizeOf(names: string, from = 'hookwright'): number {
  return gzipSync(bundle(`export { ${names} } from '${from}';`)).length;
}
