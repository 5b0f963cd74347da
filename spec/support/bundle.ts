import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** A program's minified bundle for a browser, where a `node:` import would fail the build. */
export function bundle(contents: string): string {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
    logLevel: 'error',
  });
  return outputFiles[0]!.text;
}

/** Bytes, minified and gzipped, of a program that imports these names. */
export function sizeOf(names: string, from = 'hookwright'): number {
  return gzipSync(bundle(`export { ${names} } from '${from}';`)).length;
}
