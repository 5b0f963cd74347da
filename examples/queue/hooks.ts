import { defineAction, defineHooks, type HooksOf } from 'hookwright';

// Both are critical, so that `onError` cannot swallow a job that was not stored or not done.
export const hooks = defineHooks({
  /** Fired in the request, for quick work. Each run queues a `fulfil_order`. */
  order_placed: defineAction<[order: number]>({ critical: true }),
  /** Fired only by workers, for slow work. A retry calls all of its callbacks again. */
  fulfil_order: defineAction<[order: number]>({ critical: true }),
});

export type AppHooks = HooksOf<typeof hooks>;
