export { chaiHooks } from './chai-hooks.ts';
export { createTestHost } from './test-host.ts';
export { watchHook } from './watch-hook.ts';
