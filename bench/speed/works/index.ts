import type { LibraryName } from '../../libraries/index.ts';
import { onLibraries, type Work } from '../work.ts';
import { ACTION_WORKS } from './action.ts';
import { byName, CALLBACK_WORKS } from './callbacks.ts';
import { COST_WORKS } from './costs.ts';
import { FRONT_PAGE_WORKS, requests } from './front-page.ts';
import { NEW_PROCESS_WORKS } from './new-process.ts';
import { REGISTRATION_WORKS } from './registration.ts';
import { SUBSCRIBER_WORKS } from './subscribers.ts';

export const SPEED_WORKS: Record<string, Work> = {
  ...SUBSCRIBER_WORKS,
  ...REGISTRATION_WORKS,
  ...FRONT_PAGE_WORKS,
  ...NEW_PROCESS_WORKS,
  ...CALLBACK_WORKS,
  ...ACTION_WORKS,
};

const INSPECTOR_COLUMNS: LibraryName[] = ['inspecting', 'after stop()', 'hookwright'];

export const INSPECTOR_WORKS: Record<string, Work> = {
  'the front page on a new instance': {
    unit: 'µs',
    columns: onLibraries(requests, INSPECTOR_COLUMNS),
  },
  'a filter with 10 callbacks': {
    unit: 'ns',
    columns: onLibraries((library) => byName(library, 10), INSPECTOR_COLUMNS),
  },
};

export const ALL_WORKS: Record<string, Work> = {
  ...SPEED_WORKS,
  ...COST_WORKS,
  ...INSPECTOR_WORKS,
};
