import assert from 'node:assert/strict';
import type { HookDefinitions } from 'hookwright';
import { LIBRARIES } from '../../libraries/index.ts';
import { ASYNC_HOOK, type Library } from '../../libraries/library.ts';
import type { Loop } from '../timing.ts';
import type { Work } from '../work.ts';
import { asyncByName, byName } from './callbacks.ts';

type Package = typeof import('hookwright');
type Schema = ((value: number) => boolean) | import('zod').ZodNumber;

/** hookwright with hook definitions. It is imported here, to stay out of the peers' processes. */
async function defining(define: (hookwright: Package) => HookDefinitions): Promise<Library> {
  const main = await import('hookwright');
  const { hookwright } = await import('../../libraries/hookwright.ts');
  const hooks = define(main);
  return hookwright(() => new main.PluginAPI({ hooks }));
}

/** The schema must accept whole numbers from 0 up. */
function withSchema(createSchema: () => Schema | Promise<Schema>): Work {
  async function validated(): Promise<Loop> {
    const schema = await createSchema();
    const library = await defining(({ defineHooks, defineFilter }) =>
      defineHooks({ hot: defineFilter<[value: number]>({ schema }) }),
    );
    assert.throws(() => library.create().applyFilters('hot', -1));
    return byName(library, 10);
  }
  return {
    unit: 'ns',
    columns: { without: async () => byName(await LIBRARIES.hookwright(), 10), with: validated },
  };
}

async function withTimeout(): Promise<Loop> {
  const library = await defining(({ defineHooks, defineAsyncFilter }) =>
    defineHooks({ [ASYNC_HOOK]: defineAsyncFilter<[value: number]>({ timeout: 10_000 }) }),
  );
  return asyncByName(library);
}

export const CONTRACT_WORKS: Record<string, Work> = {
  'a predicate as the schema of 10 callbacks': withSchema(
    () => (value) => Number.isInteger(value) && value >= 0,
  ),
  'a zod schema on 10 callbacks': withSchema(async () => (await import('zod')).z.int().min(0)),
  'a timeout on 10 async callbacks': {
    unit: 'ns',
    columns: { without: async () => asyncByName(await LIBRARIES.hookwright()), with: withTimeout },
  },
};
