import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Project } from './project.ts';

/** Loads the block of a page that starts with this file's name, so that a test runs that very code. */
export async function importExample<Exports>(page: string, file: string, packages: string[]) {
  const blocks = readFileSync(page, 'utf8').split(/^```.*\n/m);
  const code = blocks.find((block) => block.startsWith(`// ${file}\n`));
  if (!code) throw new Error(`${page} has no example named ${file}.`);
  const project = new Project({ [file]: code }, packages);
  return (await import(pathToFileURL(project.path(file)).href)) as Exports;
}
