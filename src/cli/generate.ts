import { dirname, resolve } from 'node:path';
import { isModule, isTypeScript } from '../discovery/file-kinds.ts';
import { packageTypeOf } from '../discovery/package-type.ts';
import { putBetweenMarkers } from './between-markers.ts';
import type { Command } from './command.ts';
import { readIfPresent, realPathOf, replaceFile } from './files.ts';
import { scanInChild } from './scan-in-child.ts';
import { writeWiring } from './wiring.ts';

export const generate: Command<{ out: string; lazy: boolean; check: boolean }> = {
  usage: 'FOLDER --out FILE [--lazy] [--check]',
  purpose: 'Writes wire(eventManager), which adds those subscribers without a scan.',
  flags: { out: { type: 'string' }, lazy: { type: 'boolean' }, check: { type: 'boolean' } },

  async run(folder, { out = '', lazy, check }) {
    if (!/\.m?[jt]s$/.test(out)) throw new Error('--out must name a .ts, .mts, .js or .mjs file.');
    if (!isModule(out))
      throw new Error(`${out} could only declare types. Take ".d" out of its name.`);
    // Node resolves a module's imports from where it really is.
    const path = realPathOf(resolve(out));
    const type = /\.m.s$/.test(out) ? 'module' : packageTypeOf(dirname(path), 'module');
    if (type === 'commonjs' && !isTypeScript(out)) {
      throw new Error(
        `${out} would be CommonJS, and wiring is an ES module. End its name in .mjs.`,
      );
    }
    const oldBytes = readIfPresent(path);

    const subscribers = await scanInChild({ path: realPathOf(resolve(folder)), isLazy: lazy });
    const lines = writeWiring(subscribers, {
      folder: dirname(path),
      isTyped: isTypeScript(out),
      isLazy: !!lazy,
      isCommonJS: type !== 'module',
    });
    const bytes = putBetweenMarkers(lines, oldBytes, out);

    if (bytes.equals(oldBytes)) return `${out} is up to date.`;
    if (check) throw new Error(`${out} is stale. Run the command again without --check.`);
    replaceFile(path, bytes);
    return `Wrote ${out}, with ${subscribers.length} subscriber${subscribers.length === 1 ? '' : 's'}.`;
  },
};
