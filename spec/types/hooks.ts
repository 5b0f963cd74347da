export interface ShopActions {
  init: [];
  frozen: readonly [id: number];
  save_post: [id: number, title: string];
  log: [level: string, ...details: number[]];
  [hook: `activate_${string}`]: [isFirstTime: boolean];
}

export interface ShopFilters {
  the_title: [title: string, id: number];
  price: [price: number, currency?: string];
}

export interface Shop {
  actions: ShopActions;
  filters: ShopFilters;
  asyncFilters: { stock: [count: number] };
}

/** Compiles only if the value has exactly this type. */
export declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...proof: (<T>() => T extends Actual ? 1 : 2) extends <T>() => T extends Expected ? 1 : 2
    ? []
    : [never]
) => void;
