import assert from 'node:assert/strict';
import { FrontPage } from '../../../spec/recordings/front-page.ts';
import { distinct } from '../../distinct.ts';
import { PAGE_HOOKS } from '../../libraries/hook-names.ts';
import type { Engine, Library } from '../../libraries/library.ts';
import { RUNS_TO_GET_HOT, type Loop } from '../timing.ts';
import { onLibraries, type Work } from '../work.ts';

const RECORDED_CALLS = 1482;
/** The calls that the page's runs make once it has been served, and every callback is added. */
const CALLS_WHEN_SERVED = 1486;
const WARM_UP_REQUESTS = 20;
/** So many replays make the hooks hot that the page fires ten times or more. */
const WARM_UP_REPLAYS = 100;

function createPage({ usesBox }: Pick<Library, 'usesBox'>): FrontPage {
  return new FrontPage(PAGE_HOOKS, (called, index) => {
    const call = `called(${index})`;
    return distinct(usesBox ? `(box) => { box.value = ${call}; }` : `() => ${call}`, { called });
  });
}

function serve(page: FrontPage, engine: Engine): void {
  const { calls, wrongRuns } = page.serve(engine);
  assert.equal(calls, RECORDED_CALLS);
  assert.equal(wrongRuns, 0);
}

/**
 * An instance that has served the request, in a process that has served many. V8 has then seen the
 * library's code run many different hooks and callbacks, as it has in a real program.
 */
export function served<E extends Engine>(library: Library<E>, page = createPage(library)): E {
  for (let i = 0; i < WARM_UP_REQUESTS; i++) serve(page, library.create());
  const engine = library.create();
  serve(page, engine);
  for (let i = 0; i < WARM_UP_REPLAYS; i++) page.fireRuns(engine);
  return engine;
}

export function requests(library: Library): Loop {
  const page = createPage(library);
  return (turns) => {
    for (let i = 0; i < turns; i++) serve(page, library.create());
  };
}

function runsOnly(library: Library): Loop {
  const page = createPage(library);
  const engine = served(library, page);
  // Even a hook that the page fires once must be hot, or it would be compiled during the samples.
  for (let i = WARM_UP_REPLAYS; i < RUNS_TO_GET_HOT; i++) page.fireRuns(engine);
  return (turns) => {
    for (let i = 0; i < turns; i++) assert.equal(page.fireRuns(engine), CALLS_WHEN_SERVED);
  };
}

export const FRONT_PAGE_WORKS: Record<string, Work> = {
  'front page, new instance': { unit: 'µs', columns: onLibraries(requests) },
  'front page, runs only': { unit: 'µs', columns: onLibraries(runsOnly) },
};
