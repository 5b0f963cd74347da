import type { HookTable } from './hook-table.ts';

/**
 * The one way past `PluginAPI`'s public methods: the key of its table. The key is global, so that
 * it also opens an API from another copy of the package.
 */
export const TABLE: unique symbol = Symbol.for('hookwright');

/** The table of a `PluginAPI`. Other engines and stubs have none. */
export function tableOf(api: unknown): HookTable | undefined {
  return (api as { [TABLE]?: HookTable } | undefined)?.[TABLE];
}
