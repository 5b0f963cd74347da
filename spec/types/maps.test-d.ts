import type { ActionMap, FilterMap } from 'hookwright';
import type { Shop } from './hooks.ts';

declare class Methods {
  warm(): void;
  rename(id: number, title: string): void;
  log(level: string, ...details: number[]): void;
  convert(price: number, currency?: string): number;
  keep<Value>(value: Value): Value;
  double(value: string): string;
  double(value: number): number;
  trim: (title: string) => string;
  static boot(): void;
}

// Kinds of method
export const rest: ActionMap<Methods, Shop> = { log: [['log'], ['log', 10, Infinity]] };
export const optional: FilterMap<Methods, Shop> = { price: [['convert'], ['convert', 10, 2]] };
export const generic: FilterMap<Methods, Shop> = { price: 'keep', the_title: 'keep' };
export const overloaded: FilterMap<Methods, Shop> = { price: 'double', the_title: 'double' };
export const arrow: FilterMap<Methods, Shop> = { the_title: 'trim' };
export const statics: ActionMap<typeof Methods, Shop> = { init: 'boot' };

// Ways to write a map
const constant = { init: 'warm', save_post: [['rename', 5, 2], { method: 'warm' }] } as const;
export const fromConstant: ActionMap<Methods, Shop> = constant;
export const checked = { save_post: ['rename', 5, 2] } satisfies ActionMap<Methods, Shop>;
export const computed: ActionMap<Methods, Shop> = { init: [1, 2].map((order) => ['warm', order]) };
export const widened: ActionMap<Methods> = { ...fromConstant };

// Without a hook map, acceptedArgs is not checked.
export const anyCount: ActionMap<Methods> = { anything: ['rename', 10, 0] };

// Order
export const ordered: ActionMap<Methods, Shop> = {
  init: { method: 'warm', before: 'seo', after: ['cache', 'auth'] as const },
  save_post: [{ method: 'rename', acceptedArgs: 2, before: ['seo'], after: 'cache' }],
};
// @ts-expect-error: a target is a string
export const wrongOrder: ActionMap<Methods, Shop> = { init: { method: 'warm', before: 10 } };

// A hook of a plugin that may be absent
export const mayBeAbsent: ActionMap<Methods, Shop> = { init: { method: 'warm', optional: true } };
// @ts-expect-error: it is a boolean
export const wrongOptional: ActionMap<Methods> = { init: { method: 'warm', optional: 'yes' } };

// A generic class
class Box<Value> {
  static getFilters(): FilterMap<Box<string>, Shop> {
    return { the_title: 'wrap' };
  }
  wrap(value: Value) {
    return value;
  }
}

// A subclass spreads its parent's map, though no method of the parent fits `price`.
export class PricedBox extends Box<string> {
  static override getFilters(): FilterMap<PricedBox, Shop> {
    return { ...super.getFilters(), price: 'round' };
  }
  round(price: number) {
    return Math.round(price);
  }
}

// @ts-expect-error: what stands in where no method fits cannot be written
export const empty: FilterMap<Box<string>, Shop> = { price: '' };

// A map may be built up by assignment.
export function buildUp(isAdmin: boolean, extra: string) {
  const actions: ActionMap<Methods, Shop> = { init: 'warm' };
  if (isAdmin) actions.save_post = ['rename', 10, 2];
  for (const hook of ['init', 'frozen', 'save_post'] as const) actions[hook] = 'warm';
  actions.activate_seo = 'warm';
  delete actions.init;
  // @ts-expect-error: it is checked like any other
  actions.save_post = 'rename';
  // @ts-expect-error: an unknown hook
  actions.save_psot = 'warm';

  const filters: FilterMap<Methods> = {};
  filters[extra] = 'trim';
  // @ts-expect-error: a missing method
  filters[extra] = 'tirm';
}
