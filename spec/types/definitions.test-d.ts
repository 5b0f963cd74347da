import type { StandardSchemaV1 } from '@standard-schema/spec';
import {
  Action,
  defineAction,
  defineAsyncFilter,
  defineFilter,
  defineHooks,
  EventManager,
  Filter,
  HookContractError,
  HookTimeoutError,
  PluginAPI,
  Registry,
  type ActionMap,
  type FilterMap,
  type HookDefinitions,
  type HooksOf,
} from 'hookwright';
import * as v from 'valibot';
import { z } from 'zod';
import { exactly } from './hooks.ts';

const hooks = defineHooks({
  title: defineFilter<[title: string, id: number]>(),
  can_checkout: defineFilter<[allowed: boolean]>({ until: (allowed) => !allowed, critical: true }),
  price: defineAsyncFilter<[cents: number]>({ schema: z.int().min(0), timeout: 200 }),
  order_placed: defineAction<[id: number, note?: string]>({ parallel: true, timeout: 2000 }),
  untyped: defineAction(),
  'option_*': defineFilter<[value: unknown]>(),
  option_count: defineFilter<[count: number]>(),
  'saved_*': defineAction<[id: number]>(),
});
type ShopHooks = HooksOf<typeof hooks>;

// The API infers its types.
const api = new PluginAPI({ hooks, strict: true });
api satisfies PluginAPI<ShopHooks>;
new PluginAPI<ShopHooks>({ hooks }) satisfies typeof api;
exactly<string>()(api.applyFilters('title', 'a', 1));
exactly<boolean>()(api.bindFilter('can_checkout')(true));
exactly<Promise<number>>()(api.applyFiltersAsync('price', 1));
void api.doActionAsync('order_placed', 1);
api.doAction('untyped', 1, 'a');
api.addFilter('title', (title, id) => title.repeat(id), 10, 2);
api.addFilter('price', async (cents) => cents + 1, { after: ['tax'], before: 'round' });
// @ts-expect-error: an unknown hook
api.applyFilters('titel', 'a', 1);
// @ts-expect-error: a wrong argument
api.applyFilters('title', 1, 1);
// @ts-expect-error: an action as a filter
api.applyFilters('order_placed', 1);
// @ts-expect-error: an async filter, synchronously
api.applyFilters('price', 1);
// @ts-expect-error: a promise on a synchronous filter
api.addFilter('title', async (title: string) => title);
// @ts-expect-error: a priority is not a target
api.addFilter('title', (title: string) => title, { before: 5 });

// Without definitions, any hook will do. A typed API is welcome where a plain one is asked for.
new PluginAPI({ strict: false }).doAction('anything', 1);
export const plain: PluginAPI = api;
export const anyDefinitions: HookDefinitions = hooks;
declare const annotated: HooksOf<HookDefinitions<{ actions: { init: [] } }>>;
exactly<{ actions: { init: [] } }>()(annotated);
// @ts-expect-error: the definitions are not those of this map
export const mismatched = new PluginAPI<{ filters: { title: [number] } }>({ hooks });
// @ts-expect-error: not the result of defineHooks
export const unwrapped = new PluginAPI({ hooks: { title: defineFilter() } });

// Patterns
exactly<unknown>()(api.applyFilters('option_currency', 'EUR'));
exactly<number>()(api.applyFilters('option_count', 1));
declare const type: string;
api.doAction(`saved_${type}`, 1);
// @ts-expect-error: a wrong argument for a pattern
api.doAction('saved_post', 'a');
// @ts-expect-error: no pattern covers it
api.doAction('save_post', 1);

const overlapping = new PluginAPI({
  hooks: defineHooks({
    'option_*': defineFilter<[value: string]>(),
    'option_mail_*': defineFilter<[value: number]>(),
  }),
});
// @ts-expect-error: the limit that the manual states. A name must satisfy both patterns.
overlapping.applyFilters('option_mail_port', 25);

// Joining
const joined = new PluginAPI({ hooks: defineHooks({ ...hooks, stock: defineFilter<[number]>() }) });
exactly<number>()(joined.applyFilters('stock', 1));
exactly<string>()(joined.applyFilters('title', 'a', 1));

// Options
defineFilter<[name: string]>({ schema: v.pipe(v.string(), v.minLength(1)) });
defineAsyncFilter<[name: string]>({
  schema: v.pipeAsync(
    v.string(),
    v.checkAsync(async () => true),
  ),
});
defineFilter<[name: string]>({ schema: (name) => name.length > 0 });
defineFilter<[count: number]>({ schema: Number.isInteger, until: (count) => count > 9 });
declare const standard: StandardSchemaV1<string, number>;
defineFilter<[name: string]>({ schema: standard });
// @ts-expect-error: not a schema
defineFilter({ schema: { type: 'string' } });
// @ts-expect-error: until takes the filter's value
defineFilter<[count: number]>({ until: (name: string) => name === '' });
// @ts-expect-error: a synchronous filter has no timeout
defineFilter({ timeout: 200 });
// @ts-expect-error: a filter is not parallel
defineAsyncFilter({ parallel: true });
// @ts-expect-error: an action has no value
defineAction({ schema: z.string() });
// @ts-expect-error: the function was not called
defineHooks({ title: defineFilter });

// Maps and decorators
export class Shop {
  static getActions(): ActionMap<Shop, ShopHooks> {
    return { order_placed: { method: 'record', after: 'invoice' }, saved_post: 'record' };
  }
  static getFilters(): FilterMap<Shop, ShopHooks> {
    return { title: { method: 'shout', before: ['seo'] }, price: 'convert', option_tax: 'keep' };
  }
  // @ts-expect-error: the method does not fit
  static wrongMethod: FilterMap<Shop, ShopHooks> = { title: 'convert' };
  // @ts-expect-error: a filter among the actions
  static wrongKind: ActionMap<Shop, ShopHooks> = { title: 'shout' };
  // @ts-expect-error: the limit that the manual states. In a map, a name has its pattern's types.
  static besidePattern: FilterMap<Shop, ShopHooks> = { option_count: 'double' };

  @Action<ShopHooks, 'order_placed'>('order_placed', { before: 'mail' })
  record(_id: number) {}

  @Filter<ShopHooks, 'title'>('title', { after: ['seo'] })
  shout(title: string) {
    return title.toUpperCase();
  }

  @Filter<ShopHooks, 'price'>('price')
  async convert(cents: number) {
    return cents;
  }

  // @ts-expect-error: the method does not fit
  @Filter<ShopHooks, 'title'>('title')
  double(count: number) {
    return count * 2;
  }

  keep(value: unknown) {
    return value;
  }
}

// Managers and registries
const manager = new EventManager(api);
exactly<string>()(manager.api.applyFilters('title', 'a', 1));
exactly<() => void>()(manager.replaceSubscriber(Shop, new Shop(), { only: ['shout'] }));
const registry = new Registry<ShopHooks>(manager);
registry.addFilter('title', (title) => title.trim(), { before: 'seo' });
// @ts-expect-error: a wrong result
registry.addFilter('title', (title: string) => title.length);
// @ts-expect-error: an unknown hook
registry.addAction('order_paid', () => {});

// Observing
const stop = api.intercept((call, next) => {
  exactly<'action' | 'filter'>()(call.kind);
  exactly<string>()(call.name);
  exactly<string | undefined>()(call.plugin);
  exactly<readonly unknown[]>()(call.args);
  // @ts-expect-error: a call is read-only
  call.hook = 'other';
  return next();
});
exactly<() => void>()(stop);
exactly<() => void>()(api.onChange('title', () => {}));
exactly<AbortSignal | undefined>()(api.currentSignal());
// @ts-expect-error: an unknown hook
api.onChange('titel', () => {});

// Errors
declare const error: unknown;
if (error instanceof HookTimeoutError) exactly<string | undefined>()(error.plugin);
if (error instanceof HookContractError) error.issues satisfies readonly StandardSchemaV1.Issue[];

// Renamed and deprecated hooks
const renamed = new PluginAPI({
  hooks: defineHooks({
    heading: defineFilter<[text: string]>({ formerly: ['title'], deprecated: 'Since 2.0.' }),
  }),
});
renamed.addFilter('heading', (text) => text, { optional: true });
// @ts-expect-error: the types know only the new name
renamed.addFilter('title', (text: string) => text);
// @ts-expect-error: deprecated takes a text
defineAction({ deprecated: true });
exactly<string[]>()(renamed.getHooks());
