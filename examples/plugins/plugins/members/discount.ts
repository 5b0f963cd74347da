import type { FilterMap } from 'hookwright';
import { currentUser } from '../../current-user.ts';
import type { ShopHooks } from '../../hooks.ts';

export class Discount {
  static getFilters(): FilterMap<Discount, ShopHooks> {
    return { price: 'reduce' };
  }

  reduce(cents: number): number {
    return currentUser.getStore() === 'guest' ? cents : Math.round(cents * 0.95);
  }
}
