import { createRequire } from 'node:module';
import { LIBRARIES, type LibraryName } from '../../libraries/index.ts';
import { timeTurns, type Loop } from '../timing.ts';
import type { Work } from '../work.ts';
import { requests } from './front-page.ts';

const require = createRequire(import.meta.url);

/** Times the package's loading and its first request, but not the adapter or the page between. */
function loadAndServe(name: LibraryName, load: () => unknown): () => Loop {
  return () => async () => {
    const loading = await timeTurns(load, 1);
    const serve = requests(await LIBRARIES[name]());
    return loading + (await timeTurns(serve, 1));
  };
}

export const NEW_PROCESS_WORKS: Record<string, Work> = {
  'a new process: the import and its first request': {
    unit: 'ms',
    isCold: true,
    columns: {
      hookwright: loadAndServe('hookwright', () => import('hookwright')),
      '@wordpress/hooks': loadAndServe('@wordpress/hooks', () => import('@wordpress/hooks')),
      // tapable is CommonJS. `import` would also charge it for Node's search for its exports.
      tapable: loadAndServe('tapable', () => require('tapable')),
      hookable: loadAndServe('hookable', () => import('hookable')),
    },
  },
};
