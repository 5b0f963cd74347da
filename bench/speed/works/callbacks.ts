import assert from 'node:assert/strict';
import type { Fn } from '../../../spec/recordings/front-page.ts';
import { distinct } from '../../distinct.ts';
import { LIBRARIES, type LibraryName } from '../../libraries/index.ts';
import { ASYNC_HOOK, type Engine, type Library } from '../../libraries/library.ts';
import { Adders } from '../adders.ts';
import { RUNS_TO_GET_HOT, type Loop } from '../timing.ts';
import { onLibraries, WITHOUT_PLAIN_LOOP, type Work } from '../work.ts';
import { served } from './front-page.ts';

const CAN_BIND: LibraryName[] = ['hookwright', 'tapable'];

/** Puts so many callbacks on the filter `hot`, at three priorities. */
function addAdders(library: Library, engine: Engine, count: number): Adders {
  const adders = new Adders(library);
  for (const [index, callback] of adders.createCallbacks('hot', count).entries()) {
    engine.addFilter('hot', callback, 10 * (index % 3), 1);
  }
  return adders;
}

export function hotFilter(library: Library, engine: Engine, count: number): Loop {
  return addAdders(library, engine, count).loop((value) => engine.applyFilters('hot', value));
}

export function byName(library: Library, count: number): Loop {
  return hotFilter(library, served(library), count);
}

function directly(count: number): Loop {
  const adders = new Adders();
  const callbacks = adders.createCallbacks('hot', count);
  const scope = Object.fromEntries(
    callbacks.map((each, i) => [`c${i}`, typeof each === 'function' ? each : each[0]]),
  );
  const calls = callbacks.map((each, i) => `v = c${i}${Array.isArray(each) ? '.run' : ''}(v);`);
  return adders.loop(distinct(`(v) => { ${calls.join(' ')} return v; }`, scope));
}

/** With `neighbours`, so many other bound hooks are hot in the same process. */
function bound(library: Library, neighbours: number): Loop {
  for (let i = 0; i < neighbours; i++) {
    const other = library.create();
    addAdders(library, other, 10);
    const fire = library.bind!(other, 'hot');
    // Not `Adders.loop`: its call of `fire` must see the timed hook only, as a program's call does.
    for (let run = 0; run < 100_000; run++) assert.equal(fire(0), 55);
  }
  const engine = served(library);
  return addAdders(library, engine, 10).loop(library.bind!(engine, 'hot'));
}

/** Ten callbacks, and one more that comes or goes whenever the hook has had time to get hot. */
function changing(library: Library): Loop {
  const engine = served(library);
  const loop = hotFilter(library, engine, 10);
  const visitor: Fn = (value) => value;
  let changes = 0;
  return (turns) => {
    for (let i = 0; i < turns; i++) {
      if (changes++ % 2) engine.removeFilter('hot', visitor, 10);
      else engine.addFilter('hot', visitor, 10, 1);
      loop(RUNS_TO_GET_HOT);
    }
  };
}

export function asyncByName(library: Library): Loop {
  const engine = served(library);
  const adders = new Adders(library);
  for (let i = 0; i < 10; i++) {
    engine.addFilter(ASYNC_HOOK, adders.createFunction({ isAsync: true }), 10, 1);
  }
  return adders.asyncLoop((value) => engine.applyFiltersAsync(ASYNC_HOOK, value));
}

function asyncDirectly(): Loop {
  const adders = new Adders();
  const callbacks: ((value: number) => number | Promise<number>)[] = Array.from(
    { length: 10 },
    () => adders.createFunction({ isAsync: true }),
  );
  return adders.asyncLoop(async (value) => {
    for (const callback of callbacks) value = await callback(value);
    return value;
  });
}

function filterOf(count: number): Work {
  const columns = onLibraries((library) => byName(library, count));
  return { unit: 'ns', columns: { ...columns, 'direct calls': () => directly(count) } };
}

export const CALLBACK_WORKS: Record<string, Work> = {
  'no callback': {
    unit: 'ns',
    columns: onLibraries((library) => byName(library, 0), WITHOUT_PLAIN_LOOP),
  },
  '10 callbacks, by name': filterOf(10),
  '10 callbacks, bound': {
    unit: 'ns',
    columns: {
      ...onLibraries((library) => bound(library, 0), CAN_BIND),
      'direct calls': () => directly(10),
    },
  },
  '10 callbacks, bound, one of six': {
    unit: 'ns',
    columns: onLibraries((library) => bound(library, 5), CAN_BIND),
  },
  '10 callbacks, intercepted': {
    unit: 'ns',
    columns: {
      hookwright: async () => byName(await LIBRARIES.intercepted(), 10),
      // The peer has no interceptors, so it does less.
      ...onLibraries((library) => byName(library, 10), ['@wordpress/hooks']),
    },
  },
  '100 callbacks, by name': filterOf(100),
  '1,250 runs, then a change': { unit: 'µs', columns: onLibraries(changing) },
  '10 async callbacks': {
    unit: 'ns',
    columns: { ...onLibraries(asyncByName, WITHOUT_PLAIN_LOOP), 'direct calls': asyncDirectly },
  },
};
