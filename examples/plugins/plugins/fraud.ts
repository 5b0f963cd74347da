import type { ActionMap, FilterMap, Plugin } from 'hookwright';
import { currentUser } from '../current-user.ts';
import type { Order, ShopHooks } from '../hooks.ts';

const MAX_ITEMS_PER_USER = 10;

class Fraud {
  readonly #itemsByUser = new Map<string | undefined, number>();

  static getActions(): ActionMap<Fraud, ShopHooks> {
    return { order_placed: 'count' };
  }

  static getFilters(): FilterMap<Fraud, ShopHooks> {
    return { can_checkout: ['check', 10, 2] };
  }

  count(order: Order): void {
    this.#itemsByUser.set(currentUser.getStore(), this.#totalWith(order));
  }

  check(allowed: boolean, order: Order): boolean {
    return allowed && this.#totalWith(order) <= MAX_ITEMS_PER_USER;
  }

  #totalWith({ quantity }: Order): number {
    return (this.#itemsByUser.get(currentUser.getStore()) ?? 0) + quantity;
  }
}

/** It lists the class, so each tenant gets an instance of its own. */
export const fraud: Plugin<ShopHooks> = { name: 'fraud', subscribers: [Fraud] };
