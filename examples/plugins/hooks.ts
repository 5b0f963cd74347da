// Every hook that the shop fires: its arguments, its rules and how it runs.
import {
  defineAction,
  defineAsyncFilter,
  defineFilter,
  defineHooks,
  type HooksOf,
} from 'hookwright';
import { z } from 'zod';

export interface Order {
  product: string;
  quantity: number;
}

export const hooks = defineHooks({
  /** A callback that fails is skipped, and the page is still served. */
  title: defineAsyncFilter<[title: string]>({ schema: z.string(), timeout: 200 }),
  currency: defineFilter<[code: string]>({ schema: z.string().length(3), critical: true }),
  /** No price is better than a wrong one, so a callback that fails makes the request fail. */
  price: defineAsyncFilter<[cents: number]>({
    schema: z.int().min(0),
    timeout: 200,
    critical: true,
  }),
  /** The first veto is final. */
  can_checkout: defineFilter<[allowed: boolean, order: Order]>({
    schema: z.boolean(),
    until: (allowed) => !allowed,
    critical: true,
  }),
  order_placed: defineAction<[order: Order]>({ parallel: true, timeout: 2000 }),
});

export type ShopHooks = HooksOf<typeof hooks>;
