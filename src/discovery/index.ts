export { discover, type DiscoverOptions } from './discover.ts';
