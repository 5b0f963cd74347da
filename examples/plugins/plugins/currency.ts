import type { FilterMap, Plugin } from 'hookwright';
import type { ShopHooks } from '../hooks.ts';

class Currency {
  constructor(
    readonly code: string,
    readonly perDollar: number,
  ) {}

  static getFilters(): FilterMap<Currency, ShopHooks> {
    return { currency: 'getCode', price: ['convert', 5] };
  }

  getCode(): string {
    return this.code;
  }

  convert(cents: number): number {
    return Math.round(cents * this.perDollar);
  }
}

export function currency(code: string, perDollar: number): Plugin<ShopHooks> {
  return { name: 'currency', subscribers: [new Currency(code, perDollar)] };
}
