import { AsyncLocalStorage } from 'node:async_hooks';

/** The name of the user whose request is being served. Plugins read it in their callbacks. */
export const currentUser = new AsyncLocalStorage<string>();
