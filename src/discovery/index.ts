export { discover } from './discover.ts';
export type { DiscoverOptions } from './load-modules.ts';
