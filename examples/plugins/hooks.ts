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
  /** The heading of a product's page. If a callback fails, the page is still served. */
  title: defineAsyncFilter<[title: string]>({ schema: z.string(), timeout: 200 }),
  /** The three-letter code of the currency that prices are in. */
  currency: defineFilter<[code: string]>({ schema: z.string().length(3), critical: true }),
  /** The price of one item. No price is better than a wrong one, so a failure ends the request. */
  price: defineAsyncFilter<[cents: number]>({
    schema: z.int().min(0),
    timeout: 200,
    critical: true,
  }),
  /** Whether the current user may place this order. The first veto is final. */
  can_checkout: defineFilter<[allowed: boolean, order: Order]>({
    schema: z.boolean(),
    until: (allowed) => !allowed,
    critical: true,
  }),
  /** An order was accepted. The customer gets the answer once the callbacks are done. */
  order_placed: defineAction<[order: Order]>({ parallel: true, timeout: 2000 }),
});

export type ShopHooks = HooksOf<typeof hooks>;
