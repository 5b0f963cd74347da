import { AsyncLocalStorage } from 'node:async_hooks';

const contexts: AsyncLocalStorage<unknown>[] = [];

/** An `AsyncLocalStorage` that is disabled after each test. Its next `run` enables it again. */
export function createAsyncContext<Store>() {
  const context = new AsyncLocalStorage<Store>();
  contexts.push(context);
  return context;
}

/** In Node 20, each context that is left enabled slows every promise of every later test. */
export const mochaHooks = {
  afterEach: () => contexts.forEach((context) => context.disable()),
};
