import { dirname, resolve } from 'node:path';
import type { BuildFailure, BuildOptions, Metafile } from 'esbuild';
import { orElse } from '../../validation/or-else.ts';
import { FileError } from '../file-error.ts';
import { readSource } from '../read-source.ts';
import { findReferencedTsconfig } from './find-tsconfig.ts';
import { ownRequire } from './own-url.ts';

/** The peer range is `*`, so that a project that never compiles may have any version. */
const OLDEST = '0.21.5';

/** Runs a build of one input in memory. */
export function build(options: BuildOptions): { code: string; inputs: Metafile['inputs'] } {
  const { outputFiles, metafile } = requireEsbuild().buildSync({
    ...options,
    platform: 'node',
    charset: 'utf8',
    write: false,
    metafile: true,
    logLevel: 'silent',
  });
  return { code: outputFiles[0]!.text, inputs: metafile.inputs };
}

/** Compiles a file. Unlike `transform`, it heeds the nearest `tsconfig.json`. */
export function buildFile(
  file: string,
  options: BuildOptions,
): { code: string; isCommonJS: boolean } {
  const folder = dirname(file);
  try {
    const { code, inputs } = build({
      ...options,
      entryPoints: [file],
      outfile: `${file}.js`,
      absWorkingDir: folder,
      tsconfig: findReferencedTsconfig(file),
      // With a newer target, decorators are left as they are, and Node cannot parse them.
      target: 'es2022',
      supported: { 'import-attributes': true },
      keepNames: true,
      sourcemap: 'inline',
    });
    return { code, isCommonJS: Object.values(inputs)[0]?.format === 'cjs' };
  } catch (cause) {
    // If the encoding is to blame, this throws an error that says so.
    readSource(file);
    const error = (cause as Partial<BuildFailure>).errors?.[0];
    if (!error?.location) throw cause;
    const { file: culprit, line } = error.location;
    throw new FileError(resolve(folder, culprit), error.text, { line, cause });
  }
}

export function hasEsbuild(): boolean {
  return orElse(() => !!ownRequire.resolve('esbuild'), false);
}

function requireEsbuild(): typeof import('esbuild') {
  if (!hasEsbuild()) {
    throw new Error('TypeScript and JSX need esbuild. Install it with: npm install esbuild');
  }
  const esbuild: typeof import('esbuild') = ownRequire('esbuild');
  if (esbuild.version.localeCompare(OLDEST, 'en', { numeric: true }) >= 0) return esbuild;
  throw new Error(
    `TypeScript and JSX need esbuild ${OLDEST} or newer, not ${esbuild.version}. Update it with: npm install esbuild@latest`,
  );
}
