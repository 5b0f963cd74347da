import assert from 'node:assert/strict';
import {
  FrontPage,
  recording,
  type Engine,
  type Fn,
  type PageCallback,
} from '../spec/recordings/front-page.ts';
import { distinct, type AsyncFn, type Library } from './library.ts';
import type { Loop } from './timing.ts';

// Every library gets the same names: those that @wordpress/hooks accepts, and interned by way of
// being property keys, as the literals in a program are.
const HOOKS = Object.keys(
  Object.fromEntries(recording.hooks.map((hook) => [hook.replace(/^_|\//g, 'x-'), true])),
);
const RECORDED_CALLS = 1482;
/** The calls that the page's runs make once it has been served, and every callback is added. */
const CALLS_WHEN_SERVED = 1486;

export const DIRECT = 'direct calls';
export const PEERS = ['@wordpress/hooks', 'tapable', 'hookable'];

const page = new FrontPage(HOOKS, (called, index) =>
  distinct(`() => called(${index})`, { called }),
);

/** Each is loaded on demand, so that a process holds one library only. */
export const LIBRARIES: Record<string, () => Promise<Library>> = {
  hookwright: async () => (await import('./libraries/hookwright.ts')).hookwright(),
  'plain loop': async () => (await import('./libraries/hookwright.ts')).plainLoop,
  inspecting: async () => (await import('./libraries/hookwright.ts')).inspected(false),
  'after stop()': async () => (await import('./libraries/hookwright.ts')).inspected(true),
  '@wordpress/hooks': async () => (await import('./libraries/wordpress-hooks.ts')).wordPressHooks,
  tapable: async () => (await import('./libraries/tapable.ts')).tapable(HOOKS),
  hookable: async () => (await import('./libraries/hookable.ts')).hookable,
};

function serve(engine: Engine): void {
  const { calls, wrongRuns } = page.serve(engine);
  assert.equal(calls, RECORDED_CALLS);
  assert.equal(wrongRuns, 0);
}

/** An instance that has served the request, in a process that has served many. */
function served(library: Library): Engine {
  for (let i = 0; i < 20; i++) serve(library.create());
  const engine = library.create();
  serve(engine);
  for (let i = 0; i < 20; i++) page.fireRuns(engine);
  return engine;
}

/** Callback n adds n to the value. Every second one is a method that reads n from its object. */
function adders(count: number): PageCallback[] {
  return Array.from({ length: count }, (_, index) =>
    index % 2
      ? [
          distinct(`{ step${index}: ${index + 1}, run(v) { return v + this.step${index}; } }`),
          'run',
        ]
      : distinct<Fn>(`(v) => v + ${index + 1}`),
  );
}

function withAdders(library: Library, count: number): Engine {
  const engine = served(library);
  adders(count).forEach((adder, index) => engine.addFilter('hot', adder, 10 * (index % 3), 1));
  return engine;
}

function filterLoop(count: number, fire: (value: number) => unknown): Loop {
  const sum = (count * (count + 1)) / 2;
  return (turns) => {
    for (let i = 0; i < turns; i++) {
      const value = i & 0xffff;
      if (fire(value) !== value + sum) assert.fail('The filter gave a wrong value.');
    }
  };
}

function byName(library: Library, count: number): Loop {
  const engine = withAdders(library, count);
  return filterLoop(count, (value) => engine.applyFilters('hot', value));
}

function directly(count: number): Loop {
  const callbacks = adders(count);
  const scope = Object.fromEntries(
    callbacks.map((each, i) => [`c${i}`, typeof each === 'function' ? each : each[0]]),
  );
  const calls = callbacks.map((each, i) => `v = c${i}${Array.isArray(each) ? '.run' : ''}(v);`);
  return filterLoop(count, distinct(`(v) => { ${calls.join(' ')} return v; }`, scope));
}

/** With `neighbours`, so many other bound hooks are hot in the same process. */
function bound(library: Library, neighbours: number): Loop | undefined {
  if (!library.bind) return undefined;
  for (let i = 0; i < neighbours; i++) {
    const fire = library.bind(withAdders(library, 10), 'hot');
    for (let run = 0; run < 100_000; run++) assert.equal(fire(0), 55);
  }
  return filterLoop(10, library.bind(withAdders(library, 10), 'hot'));
}

/** Ten callbacks, and one more that comes or goes whenever the hook has had time to get hot. */
function changing(library: Library): Loop {
  const engine = withAdders(library, 10);
  const visitor: Fn = (value) => value;
  const loop = filterLoop(10, (value) => engine.applyFilters('hot', value));
  let runs = 0;
  return (turns) => {
    for (let i = 0; i < turns; i++) {
      if (runs++ % 2) engine.removeFilter('hot', visitor, 10);
      else engine.addFilter('hot', visitor, 10, 1);
      loop(250);
    }
  };
}

function asyncAdders(): AsyncFn[] {
  return Array.from({ length: 10 }, (_, index) => distinct(`async (v) => v + ${index + 1}`));
}

function chainLoop(fire: (value: number) => Promise<unknown>): Loop {
  return async (turns) => {
    for (let i = 0; i < turns; i++) if ((await fire(i)) !== i + 55) assert.fail('A wrong value.');
  };
}

function requests(library: Library): Loop {
  return (turns) => {
    for (let i = 0; i < turns; i++) serve(library.create());
  };
}

export interface Work {
  unit: 'ns' | 'µs' | 'ms';
  /** Whether only the first turn in a process counts. */
  isCold?: boolean;
  /** Gives nothing if the library has no way to do this work. */
  prepare(library: Library): Loop | undefined;
  /** The same with no library: the callbacks called one after another. */
  direct?(): Loop;
}

export const WORKS: Record<string, Work> = {
  'front page, new instance': { unit: 'µs', prepare: requests },
  'front page, runs only': {
    unit: 'µs',
    prepare(library) {
      const engine = served(library);
      return (turns) => {
        for (let i = 0; i < turns; i++) assert.equal(page.fireRuns(engine), CALLS_WHEN_SERVED);
      };
    },
  },
  'front page, cold process': { unit: 'ms', isCold: true, prepare: requests },
  'no callback': { unit: 'ns', prepare: (library) => byName(library, 0) },
  '10 callbacks, by name': {
    unit: 'ns',
    prepare: (library) => byName(library, 10),
    direct: () => directly(10),
  },
  '10 callbacks, bound': {
    unit: 'ns',
    prepare: (library) => bound(library, 0),
    direct: () => directly(10),
  },
  '10 callbacks, bound, one of six': { unit: 'ns', prepare: (library) => bound(library, 5) },
  '100 callbacks, by name': {
    unit: 'ns',
    prepare: (library) => byName(library, 100),
    direct: () => directly(100),
  },
  '250 runs, then a change': { unit: 'µs', prepare: changing },
  '10 async callbacks': {
    unit: 'ns',
    prepare: (library) => chainLoop(library.chain(served(library), 'chain', asyncAdders())),
    direct() {
      const callbacks = asyncAdders();
      return chainLoop(async (value) => {
        for (const callback of callbacks) value = await callback(value);
        return value;
      });
    },
  },
};
