import { groupBy } from '../collections/group-by.ts';
import { PluginAPI } from '../core/plugin-api.ts';
import type { Row } from './list.ts';

/** Sorts by the hook's name, and then in the order in which that hook would run its callbacks. */
export function inRunOrder(rows: Row[]): Row[] {
  return [...groupBy(rows, ({ hook }) => hook)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([, onOneHook]) => askEngine(onOneHook));
}

/** Options can move a callback, and only the engine knows the rules. */
function askEngine(rows: Row[]): Row[] {
  const api = new PluginAPI();
  try {
    for (const row of rows) {
      api.addAction('hook', () => row, { ...row.options, priority: row.priority });
    }
  } catch {
    // A list is most useful just when two plugins clash, as over an id.
    return rows.toSorted((a, b) => a.priority - b.priority);
  }
  return api.getCallbacks('hook').map(({ callback }) => (callback as () => Row)());
}
