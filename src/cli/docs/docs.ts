import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { FileError } from '../../discovery/file-error.ts';
import { compiledName, isTypeScript } from '../../discovery/file-kinds.ts';
import type { Command } from '../command.ts';
import { importPath, readIfPresent, realPathOf, replaceFile } from '../files.ts';
import { scanInChild } from '../scan-in-child.ts';
import { MARKER, toMarkdown } from './markdown.ts';
import { ModuleSource } from './module-source.ts';

export const docs: Command<{ out: string; check: boolean; json: boolean }> = {
  usage: 'FILE [--out HOOKS.md] [--check] [--json]',
  purpose: 'Writes the reference of the hooks that the module defines, for plugin authors.',
  flags: { out: { type: 'string' }, check: { type: 'boolean' }, json: { type: 'boolean' } },

  async run(file, { out, check, json }) {
    if (!out && (check || out === '')) throw new Error("Give the page's file as --out HOOKS.md.");
    if (json && out) throw new Error('--json only prints. Leave out --out, and redirect it.');
    const path = realPathOf(resolve(file));
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
      throw new FileError(file, 'there is no such file. Name the module that exports the hooks.');
    }
    const found = await scanInChild({ path, find: 'hooks' });
    const source = new ModuleSource(path, readText(path));
    const hooks = found.map((hook) => source.describe(hook));
    const records = hooks.map(({ exportName: _exportName, ...record }) => record);
    if (json) return JSON.stringify(records, undefined, 2);
    const compiled = isTypeScript(path) ? compiledName(path) : path;
    if (!out) return toMarkdown(hooks, importPath('.', compiled));

    const outPath = realPathOf(resolve(out));
    const page = toMarkdown(hooks, importPath(dirname(outPath), compiled));
    const oldPage = readText(outPath).trim();
    if (oldPage === page) return `${out} is up to date.`;
    if (oldPage && !oldPage.startsWith(MARKER)) {
      throw new FileError(out, 'hookwright docs did not write it. Name another file, or move it.');
    }
    if (check) throw new Error(`${out} is stale. Run the command again without --check.`);
    replaceFile(outPath, Buffer.from(`${page}\n`));
    return `Wrote ${out}, with ${hooks.length} hook${hooks.length === 1 ? '' : 's'}.`;
  },
};

/** Without a byte order mark, and with the same line ends on every system. */
function readText(path: string): string {
  return new TextDecoder().decode(readIfPresent(path)).replace(/\r\n?/g, '\n');
}
