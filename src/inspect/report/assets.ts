// The build runs this module and keeps only the texts that it exports, so the package reads no file.
import { readFileSync } from 'node:fs';
import { transformSync, type Loader } from 'esbuild';

function compile(file: string, loader: Loader): string {
  const source = readFileSync(new URL(`browser/${file}`, import.meta.url), 'utf8');
  return transformSync(source, { loader, target: 'es2022', minify: true }).code;
}

export const STYLE = compile('style.css', 'css');
export const SCRIPT = compile('script.ts', 'ts');
