import type { BuildOptions, Message, Metafile } from 'esbuild';
import { propertyOf } from '../../validation/values.ts';
import { ownRequire } from './own-url.ts';

/** The peer range is `*`, so that a project that never compiles may have any version. */
const OLDEST = '0.21.5';

let compiler: typeof import('esbuild') | undefined;

/** Runs a build of one file in memory. Unlike `transform`, it heeds the nearest `tsconfig.json`. */
export function build(options: BuildOptions): { code: string; inputs: Metafile['inputs'] } {
  const { outputFiles, metafile } = (compiler ??= requireEsbuild()).buildSync({
    ...options,
    platform: 'node',
    write: false,
    metafile: true,
    logLevel: 'silent',
  });
  return { code: outputFiles[0]!.text, inputs: metafile.inputs };
}

/** The first of esbuild's complaints, if what was thrown is a failed build. */
export function firstErrorOf(thrown: unknown): Message | undefined {
  return (propertyOf(thrown, 'errors') as Message[] | undefined)?.[0];
}

export function hasEsbuild(): boolean {
  try {
    ownRequire.resolve('esbuild');
    return true;
  } catch {
    return false;
  }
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
