export { fromWordPressHooks, type WordPressBridge } from './bridge.ts';
export type { WordPressHooks } from './handlers.ts';
