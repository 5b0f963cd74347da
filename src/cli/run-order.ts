import { groupBy } from '../collections/group-by.ts';
import type { CallbackOptions } from '../core/callback-options.ts';
import { PluginAPI } from '../core/plugin-api.ts';

interface Hooked {
  hook: string;
  priority: number;
  options: CallbackOptions;
}

/** Sorts by the hook's name, and then in the order in which that hook would run its callbacks. */
export function inRunOrder<Item extends Hooked>(items: Item[]): Item[] {
  return [...groupBy(items, ({ hook }) => hook)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([, onOneHook]) => askEngine(onOneHook) ?? byPriority(onOneHook));
}

/**
 * Options can move a callback, and only the engine knows the rules. Gives nothing if it refuses.
 */
function askEngine<Item extends Hooked>(items: Item[]): Item[] | undefined {
  const api = new PluginAPI();
  const itemsByCallback = new Map<unknown, Item>();
  try {
    for (const item of items) {
      const callback = (): void => {};
      itemsByCallback.set(callback, item);
      api.addAction('hook', callback, { ...item.options, priority: item.priority });
    }
  } catch {
    // A list is most useful just when two plugins clash, as over an id.
    return undefined;
  }
  return api.getCallbacks('hook').map(({ callback }) => itemsByCallback.get(callback)!);
}

function byPriority<Item extends Hooked>(items: Item[]): Item[] {
  return items.toSorted((a, b) => a.priority - b.priority);
}
