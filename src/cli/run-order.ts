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
    .flatMap(([, onOneHook]) => askEngine(onOneHook));
}

/** Options can move a callback, and only the engine knows the rules. */
function askEngine<Item extends Hooked>(items: Item[]): Item[] {
  const api = new PluginAPI();
  try {
    for (const item of items) {
      api.addAction('hook', () => item, { ...item.options, priority: item.priority });
    }
  } catch {
    // A list is most useful just when two plugins clash, as over an id.
    return items.toSorted((a, b) => a.priority - b.priority);
  }
  return api.getCallbacks('hook').map(({ callback }) => (callback as () => Item)());
}
