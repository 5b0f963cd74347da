export { fromWordPressHooks, type WordPressBridge } from './bridge.ts';
export type { WordPressHooks } from './wordpress-hooks.ts';
