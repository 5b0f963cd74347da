import { ASYNC_HOOK, type Engine, type Library } from '../../libraries/library.ts';
import { Adders, type AdderClass } from '../adders.ts';
import type { Loop } from '../timing.ts';
import { onLibraries, WITHOUT_PLAIN_LOOP, type Work } from '../work.ts';
import { served } from './front-page.ts';

type AddedAs = 'instances' | 'classes';

/** The peers have no subscribers, so they always get the bound methods of instances. */
function subscribed(library: Library, hook: string, classes: AdderClass[], as: AddedAs): Engine {
  const engine = served(library);
  if (library.addSubscribers) {
    library.addSubscribers(engine, as === 'classes' ? classes : classes.map((Each) => new Each()));
  } else {
    for (const Each of classes) engine.addFilter(hook, [new Each(), 'run'], 10, 1);
  }
  return engine;
}

function filter(library: Library, as: AddedAs): Loop {
  const adders = new Adders(library);
  const classes = Array.from({ length: 10 }, () => adders.createClass('hot'));
  const engine = subscribed(library, 'hot', classes, as);
  return adders.loop((value) => engine.applyFilters('hot', value));
}

/** Ten methods, of which `isAsync` chooses the async ones by their place. */
function asyncFilter(library: Library, isAsync: (index: number) => boolean): Loop {
  const adders = new Adders(library);
  const classes = Array.from({ length: 10 }, (_, index) =>
    adders.createClass(ASYNC_HOOK, { isAsync: isAsync(index) }),
  );
  const engine = subscribed(library, ASYNC_HOOK, classes, 'instances');
  return adders.asyncLoop((value) => engine.applyFiltersAsync(ASYNC_HOOK, value));
}

export const SUBSCRIBER_WORKS: Record<string, Work> = {
  '10 subscriber instances': {
    unit: 'ns',
    columns: onLibraries((library) => filter(library, 'instances'), WITHOUT_PLAIN_LOOP),
  },
  '10 subscriber classes': {
    unit: 'ns',
    columns: onLibraries((library) => filter(library, 'classes'), WITHOUT_PLAIN_LOOP),
  },
  // tapable is missing, since it cannot run without generated code.
  '10 subscriber classes, compile: false': {
    unit: 'ns',
    columns: onLibraries(
      (library) => filter(library, 'classes'),
      ['plain loop', '@wordpress/hooks', 'hookable'],
    ),
  },
  '10 async methods': {
    unit: 'ns',
    columns: onLibraries((library) => asyncFilter(library, () => true)),
  },
  '2 async and 8 synchronous methods': {
    unit: 'ns',
    columns: onLibraries((library) => asyncFilter(library, (index) => index === 2 || index === 7)),
  },
};
