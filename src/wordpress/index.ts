export { fromWordPressHooks, type WordPressBridge, type WordPressHooks } from './bridge.ts';
