import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { markAsCommonJS } from './build-commonjs.ts';
import type { Entries } from './build-modules.ts';

/**
 * Emits the types once, as CommonJS, which both kinds of module can import. The ES entries
 * re-export them, since TypeScript would take two declarations of a class with private members for
 * two classes.
 */
export function buildTypes(entries: Entries): void {
  execSync('tsc --project tsconfig.build.json', { stdio: 'inherit' });
  markAsCommonJS('dist/types');
  for (const [name, source] of Object.entries(entries)) {
    const types = source.replace(/^src\/(.*)\.ts$/, './types/$1.js');
    writeFileSync(`dist/${name}.d.ts`, `export * from '${types}';\n`);
  }
}
