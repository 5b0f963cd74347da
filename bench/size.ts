import { sizeOf } from '../spec/support/bundle.ts';
import { printTable } from './output.ts';
import type { Part } from './part.ts';

/** Each is a package, and the names that a program imports from it. */
const IMPORTS = [
  'hookwright: PluginAPI',
  'hookwright: PluginAPI, EventManager',
  '@wordpress/hooks: createHooks',
  'tapable: SyncHook, SyncWaterfallHook',
  'hookable: createHooks',
  'tseep: EventEmitter',
];

function toRow(imports: string): string[] {
  const [from, names] = imports.split(': ');
  return [imports, sizeOf(names!, from).toLocaleString('en-US')];
}

export const size: Part = {
  rows: IMPORTS,
  report(rows) {
    printTable('Size', [['Imports', 'Minified and gzipped, bytes'], ...rows.map(toRow)]);
  },
};
