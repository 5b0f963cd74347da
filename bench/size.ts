import { sizeOf } from '../spec/support/bundle.ts';
import { BASELINE } from './baseline.ts';
import { printTable } from './output.ts';
import type { Part, Settings } from './part.ts';

/** Each is a package, and the names that a program imports from it. */
const IMPORTS = [
  'hookwright: PluginAPI',
  'hookwright: PluginAPI, EventManager',
  'hookwright: Action, Filter',
  'hookwright: Shortcodes',
  'hookwright: defineHooks, defineAction, defineFilter, defineAsyncFilter',
  '@wordpress/hooks: createHooks',
  'tapable: SyncHook, SyncWaterfallHook',
  'hookable: createHooks',
  'tseep: EventEmitter',
];

function toRow(imports: string, { baseline }: Settings): string[] {
  const [name = '', names = ''] = imports.split(': ');
  const bytesFrom = (from: string): string => sizeOf(names, from).toLocaleString('en-US');
  const row = [imports, bytesFrom(name)];
  if (baseline) row.push(name === 'hookwright' ? bytesFrom(baseline.packageFolder) : '');
  return row;
}

export const size: Part = {
  rows: IMPORTS,
  report(rows, settings) {
    printTable('Size', [
      ['Imports', 'Minified and gzipped, bytes', ...(settings.baseline ? [BASELINE] : [])],
      ...rows.map((row) => toRow(row, settings)),
    ]);
  },
};
