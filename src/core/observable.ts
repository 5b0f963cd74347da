import type { Engine } from './engine.ts';
import type { Observable } from './observers.ts';

/** The read-only view of an engine. */
export function createObservable(engine: Engine): Observable {
  const { store, table } = engine;
  return {
    observe: (observer) => engine.observe(observer),
    hookNames: () => [...new Set([...store.hookNames(), ...table.all().map(({ name }) => name)])],
    actionCount: (hook) => table.get(hook)?.actionCount ?? 0,
    filterCount: (hook) => table.get(hook)?.filterCount ?? 0,
    calls: (hook) => store.listOf(hook)?.schedule() ?? [],
    find: (hook, callback) => store.search(hook, callback),
  };
}
