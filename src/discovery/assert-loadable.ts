import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { groupBy } from '../collections/group-by.ts';
import { FileError } from './file-error.ts';
import type { ModuleText } from './load-modules.ts';

/** The text that was imported, by each path that Node knows it by. */
const imported = new Map<string, string>();

/** A class at the top level, with no decorator, up to a static map, hook decorator or prefix. */
const SUBSCRIBER =
  /^(?<!(?:^@.*|\))\r?\n)class (\w+)(?:(?!^[^\s{])[^])*?(?:\bstatic (?:get)?(?:actions|filters)\b|@(?:action|filter|hook)\(|\b(?:action|filter)__)/gim;
const COMMENT_OR_TEMPLATE = /\/\*[^]*?\*\/|\/\/.*|`[^`]*`/g;

/** Throws for a subscriber that its file neither exports nor uses in any other way. */
export function assertExported({ file, text }: ModuleText): void {
  for (const [, name] of text.replace(COMMENT_OR_TEMPLATE, '').matchAll(SUBSCRIBER)) {
    if (new RegExp(`(?<!class |typeof |<)\\b${name}\\b`).test(text)) continue;
    throw new FileError(file, `the class ${name} declares hooks, but is not exported. Export it.`);
  }
}

/** `a.ts` and the `a.js` beside it hold one class, whose hooks would run twice. */
export function assertNoTwins(modules: ModuleText[]): void {
  for (const [first, twin] of groupBy(modules, ({ file }) => file.replace(/\w+$/, '')).values()) {
    if (!twin) continue;
    const problem = `it differs from ${basename(twin.file)} only in its ending, so hooks could run twice. Delete, rename or exclude one of the two.`;
    throw new FileError(first!.file, problem);
  }
}

/** Notes what is about to be imported, and throws if Node would give older code in its place. */
export function assertNotEdited({ file, text }: ModuleText): void {
  // Node also remembers where a link led, so one that is pointed elsewhere gives the old code too.
  const paths = [file, realpathSync.native(file)];
  if (paths.some((path) => (imported.get(path) ?? text) !== text)) {
    const problem = 'it has changed since it was loaded, and Node keeps the old code.';
    throw new FileError(file, `${problem} Install the new version in a new folder, or restart.`);
  }
  for (const path of paths) imported.set(path, text);
}
