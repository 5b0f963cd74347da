import { MultiMap } from '../collections/multi-map.ts';
import type { PluginIdentity } from '../ownership/claim.ts';
import { show, usageError } from '../validation/messages.ts';
import type { Activation } from './activation.ts';
import { inDependencyOrder } from './dependency-order.ts';
import type { CheckedPlugin } from './plugin.ts';

/** A name that has been registered, and what stands behind it now. */
export interface RegisteredPlugin extends PluginIdentity {
  plugin: CheckedPlugin;
  /** Set while it is active. */
  activation: Activation | undefined;
}

/** The registered plugins, which of them are active, and who requires whom. */
export class PluginTable {
  readonly #byName = new Map<string, RegisteredPlugin>();
  /** For each name, the active plugins that require it. */
  readonly #activeDependents = new MultiMap<string, string>();

  get(name: string): RegisteredPlugin | undefined {
    return this.#byName.get(name);
  }

  all(): RegisteredPlugin[] {
    return [...this.#byName.values()];
  }

  add(plugin: CheckedPlugin, rank: number): void {
    this.#byName.set(plugin.name, { name: plugin.name, rank, plugin, activation: undefined });
  }

  /** Sets a plugin's version, and whether it is active. */
  update(
    registered: RegisteredPlugin,
    plugin: CheckedPlugin,
    activation: Activation | undefined,
  ): void {
    const { name } = registered;
    for (const required of registered.plugin.requires) {
      this.#activeDependents.delete(required, name);
    }
    registered.plugin = plugin;
    registered.activation = activation;
    if (!activation) return;
    for (const required of plugin.requires) this.#activeDependents.add(required, name);
  }

  /**
   * The inactive plugins that this one needs, in the order to activate them. Throws for a
   * requirement that is missing or circular.
   */
  missingRequirementsOf(plugin: CheckedPlugin): RegisteredPlugin[] {
    const where = { plugin: plugin.name };
    // Only a new version of an active plugin can close a cycle through other active ones.
    const isUpgrade = this.get(plugin.name)?.activation !== undefined;
    const requirementsOf = (name: string, dependent?: string): readonly string[] => {
      if (name === plugin.name) return plugin.requires;
      const registered = this.get(name);
      if (registered) return registered.activation && !isUpgrade ? [] : registered.plugin.requires;
      const who = dependent === plugin.name ? 'it' : `its requirement ${show(dependent)}`;
      throw usageError(
        `${who} requires ${show(name)}, which is not registered. Register that first`,
        where,
      );
    };
    const names = inDependencyOrder([plugin.name], requirementsOf, (cycle) => {
      const problem = `the requirements are circular: ${cycle.map(show).join(' > ')}. Remove one of them`;
      throw usageError(problem, where);
    });
    return this.#toPlugins(names.slice(0, -1)).filter(({ activation }) => !activation);
  }

  /** The active plugins that need this one, in the order to deactivate them. */
  activeDependentsOf(name: string): RegisteredPlugin[] {
    const dependentsOf = (each: string): string[] =>
      [...this.#activeDependents.get(each)].reverse();
    return this.#toPlugins(inDependencyOrder([name], dependentsOf).slice(0, -1));
  }

  #toPlugins(names: string[]): RegisteredPlugin[] {
    return names.map((name) => this.get(name)!);
  }
}
