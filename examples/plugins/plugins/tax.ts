import type { FilterMap, Plugin } from 'hookwright';
import type { ShopHooks } from '../hooks.ts';

class Tax {
  constructor(readonly percent: number) {}

  static getFilters(): FilterMap<Tax, ShopHooks> {
    return { price: ['add', 20] };
  }

  add(cents: number): number {
    return Math.round(cents * (1 + this.percent / 100));
  }
}

export function tax(percent: number): Plugin<ShopHooks> {
  return { name: 'tax', requires: ['currency'], subscribers: [new Tax(percent)] };
}
