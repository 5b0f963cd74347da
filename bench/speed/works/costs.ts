import assert from 'node:assert/strict';
import type { HookDefinitions } from 'hookwright';
import { LIBRARIES } from '../../libraries/index.ts';
import { ASYNC_HOOK, type Library } from '../../libraries/library.ts';
import type { Loop } from '../timing.ts';
import type { Work } from '../work.ts';
import { asyncByName, byName, hotFilter } from './callbacks.ts';
import { served } from './front-page.ts';

type Package = typeof import('hookwright');
type Schema = ((value: number) => boolean) | import('zod').ZodNumber;

const OUTER_HOOKS = 10;
const RUNS_IN_FLIGHT = 2000;

const tenCallbacks = (library: Library): Loop => byName(library, 10);

/** A loop with something, against the loop that `prepare` gives on a plain API. */
function costOf(prepare: (library: Library) => Loop, prepareWith: () => Promise<Loop>): Work {
  const without = async (): Promise<Loop> => prepare(await LIBRARIES.hookwright());
  return { unit: 'ns', columns: { with: prepareWith, without } };
}

/** hookwright with hook definitions. It is imported here, to stay out of the peers' processes. */
async function defining(define: (hookwright: Package) => HookDefinitions): Promise<Library> {
  const main = await import('hookwright');
  const { hookwright } = await import('../../libraries/hookwright.ts');
  const hooks = define(main);
  return hookwright(() => new main.PluginAPI({ hooks }));
}

/** A schema must accept whole numbers from 0 up. */
async function definedFilter(options: { schema?: Schema }): Promise<Loop> {
  const library = await defining(({ defineHooks, defineFilter }) =>
    defineHooks({ hot: defineFilter<[value: number]>(options) }),
  );
  if (options.schema) assert.throws(() => library.create().applyFilters('hot', -1));
  return tenCallbacks(library);
}

async function definedAsyncFilter(options: { timeout?: number }): Promise<Loop> {
  const library = await defining(({ defineHooks, defineAsyncFilter }) =>
    defineHooks({ [ASYNC_HOOK]: defineAsyncFilter<[value: number]>(options) }),
  );
  return asyncByName(library);
}

/** The outer hooks fire once for each sample, so the time is that of the innermost one. */
async function nested(): Promise<Loop> {
  const library = await LIBRARIES.hookwright();
  const engine = served(library);
  let loop = hotFilter(library, engine, 10);
  for (let level = 0; level < OUTER_HOOKS; level++) {
    const [hook, inner] = [`outer_${level}`, loop];
    const enter = (turns: number): number => {
      inner(turns);
      return 0;
    };
    engine.addFilter(hook, enter, 10, 1);
    loop = (turns) => assert.equal(engine.applyFilters(hook, turns), 0);
  }
  return loop;
}

async function besideRunsInFlight(): Promise<Loop> {
  const library = await LIBRARIES.hookwright();
  const api = served(library);
  // Keeping the functions that would end the runs keeps the runs from being collected.
  const resolvers: unknown[] = [];
  api.addFilter(ASYNC_HOOK, () => new Promise((resolve) => resolvers.push(resolve)));
  for (let run = 0; run < RUNS_IN_FLIGHT; run++) void api.applyFiltersAsync(ASYNC_HOOK, run);
  const loop = hotFilter(library, api, 10);
  return (turns) => {
    loop(turns);
    assert.equal(resolvers.length, RUNS_IN_FLIGHT);
  };
}

export const COST_WORKS: Record<string, Work> = {
  'a plain defineFilter': costOf(tenCallbacks, () => definedFilter({})),
  'a plain defineAsyncFilter': costOf(asyncByName, () => definedAsyncFilter({})),
  'a hook nested 10 deep': costOf(tenCallbacks, nested),
  '2,000 async runs in flight': costOf(tenCallbacks, besideRunsInFlight),
  'a predicate as the schema': costOf(tenCallbacks, () =>
    definedFilter({ schema: (value) => Number.isInteger(value) && value >= 0 }),
  ),
  'a zod schema': costOf(tenCallbacks, async () =>
    definedFilter({ schema: (await import('zod')).z.int().min(0) }),
  ),
  'a timeout on async callbacks': costOf(asyncByName, () =>
    definedAsyncFilter({ timeout: 10_000 }),
  ),
};
