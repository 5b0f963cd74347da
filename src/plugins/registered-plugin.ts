import type { HookTable } from '../core/hook-table.ts';
import { DefinitionCatalog } from '../definitions/catalog.ts';
import type { DefinitionTable } from '../definitions/definition.ts';
import type { Activation } from './activation.ts';
import type { CheckedPlugin } from './plugin.ts';

/** A name that has been registered, and what stands behind it now. */
export interface RegisteredPlugin {
  readonly name: string;
  readonly rank: number;
  plugin: CheckedPlugin;
  /** Set while it is active. */
  activation: Activation | undefined;
  /** Versions that have been replaced, and have not ended yet. */
  readonly retired: Set<Activation>;
  /** The active plugins that require it. */
  readonly dependents: Set<RegisteredPlugin>;
}

/**
 * Defines the hooks of these versions of a plugin, in place of all that it had, or throws. Where two
 * define the same name, the later in the list counts.
 */
export function defineHooksOf(table: HookTable, name: string, versions: CheckedPlugin[]): void {
  const definitions: DefinitionTable = Object.assign({}, ...versions.map(({ hooks }) => hooks));
  if (!table.catalog && Object.keys(definitions).length === 0) return;
  const catalog = (table.catalog ??= new DefinitionCatalog()) as DefinitionCatalog;
  const changed = catalog.define(name, definitions);
  const hasPattern = changed.some((hook) => hook.endsWith('*'));
  const hooks = hasPattern ? table.all() : changed.flatMap((hook) => table.get(hook) ?? []);
  for (const hook of hooks) table.redefine(hook);
}
