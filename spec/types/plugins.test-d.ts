import {
  defineAction,
  defineAsyncFilter,
  defineFilter,
  defineHooks,
  EventManager,
  PluginAPI,
  Plugins,
  Registry,
  type HooksOf,
  type Plugin,
  type PluginsOptions,
} from 'hookwright';
import { findConflict } from 'hookwright/inspect';
import { discover } from 'hookwright/node';
import sinon from 'sinon';
import { exactly } from './hooks.ts';

const hooks = defineHooks({
  title: defineFilter<[title: string]>(),
  price: defineAsyncFilter<[cents: number, currency: string]>(),
  order_placed: defineAction<[id: number]>(),
  'activate_*': defineAction<[]>(),
});
const taxHooks = defineHooks({ 'tax/rate': defineFilter<[rate: number]>() });
type ShopHooks = HooksOf<typeof hooks>;
type TaxHooks = HooksOf<typeof taxHooks>;

const api = new PluginAPI({ hooks });
const manager = new EventManager(api);
const plugins = new Plugins(manager, { timeout: 100 });

// The host's hooks are inferred from a manager or an API.
type Inferred = Plugins<(typeof hooks)['~hooks']>;
exactly<Inferred>()(plugins);
exactly<Inferred>()(new Plugins(api));
plugins satisfies Plugins<ShopHooks>;
exactly<{ name: string; isActive: boolean; requires: string[] }[]>()(plugins.list());

// setup knows the host's hooks, and the plugin's own.
plugins.register({
  name: 'tax',
  hooks: taxHooks,
  async setup({ api, registry, signal }) {
    exactly<AbortSignal>()(signal);
    exactly<string>()(api.applyFilters('title', 'a'));
    exactly<number>()(api.applyFilters('tax/rate', 20));
    api.addAction('activate_tax', () => {});
    registry.addFilter('tax/rate', (rate) => rate + 1);
    registry.addFilter('price', async (cents, currency) => cents + currency.length, 10, 2);
    await discover('tax', registry);
    // @ts-expect-error: an unknown hook
    api.applyFilters('tax/rat', 20);
    // @ts-expect-error: an unknown hook
    registry.addAction('order_plced', () => {});
    // @ts-expect-error: a rate is a number
    registry.addFilter('tax/rate', () => 'high');
    return () => {};
  },
});
plugins.register({
  name: 'plain',
  setup({ api }) {
    api.addAction('order_placed', (id) => exactly<number>()(id));
    // @ts-expect-error: another plugin's hook
    api.applyFilters('tax/rate', 20);
  },
});
void plugins.replace({
  name: 'tax',
  hooks: taxHooks,
  setup: ({ api }) => exactly<number>()(api.applyFilters('tax/rate', 20)),
});

// A plugin that is written apart from its host.
const tax: Plugin<ShopHooks, TaxHooks> = {
  name: 'tax',
  requires: ['currency'] as const,
  hooks: taxHooks,
  setup({ api }) {
    api.addFilter('price', (cents) => cents * api.applyFilters('tax/rate', 1));
    // @ts-expect-error: a title is a string
    api.addFilter('title', () => 1);
  },
};
plugins.register(tax);
void plugins.replace(tax);
// @ts-expect-error: these are not the hooks that its type says
export const mistyped: Plugin<ShopHooks, TaxHooks> = { name: 'tax', hooks };

// It may be typed on some of the host's hooks, or on none.
declare const onTitle: Plugin<{ filters: { title: [title: string] } }>;
declare const onTitleWithOwn: Plugin<{ filters: { title: [title: string] } }, TaxHooks>;
declare const untyped: Plugin;
declare const onMissing: Plugin<{ filters: { excerpt: [text: string] } }>;
declare const onOtherArguments: Plugin<{ filters: { title: [title: number] } }>;
plugins.register(onTitle);
plugins.register(onTitleWithOwn);
plugins.register(untyped);
void plugins.replace(onTitle);
// @ts-expect-error: the host has no such hook
plugins.register(onMissing);
// @ts-expect-error: the host has no such hook
void plugins.replace(onMissing);
// @ts-expect-error: the host's title is a string
plugins.register(onOtherArguments);

// One list holds plugins that have hooks of their own, or use only some of the host's.
export const installed: Plugin<ShopHooks>[] = [tax, onTitle, onTitleWithOwn, untyped];
// @ts-expect-error: the host has no such hook
installed.push(onMissing);
// @ts-expect-error: setup is given a context
plugins.register({ name: 'api', setup: (_api: PluginAPI) => {} });

// It may listen to another plugin's hooks, if the host's type has those too.
declare const onTaxRate: Plugin<ShopHooks & TaxHooks>;
new Plugins<ShopHooks & TaxHooks>(api).register(onTaxRate);
new Plugins<ShopHooks & TaxHooks>(manager).register(tax);

// A host without a map takes any plugin.
const loose = new Plugins(new PluginAPI());
loose.register(tax);
loose.register({ name: 'any', setup: ({ api }) => api.addFilter('any', (value) => value.any) });

// It may have properties of its own.
const versioned = { name: 'seo', version: '1.2' };
plugins.register(versioned);

// @ts-expect-error: it needs a name
plugins.register({ requires: [] });
// @ts-expect-error: hooks come from defineHooks
plugins.register({ name: 'tax', hooks: { 'tax/rate': defineFilter() } });
// @ts-expect-error: only deactivate cascades
void plugins.activate('tax', { cascade: true });
void plugins.deactivate('tax', { cascade: true, silent: true });
exactly<Promise<string[]>>()(findConflict(plugins, async () => {}));

// A registry's map is never inferred, but it can be given.
new Registry(manager).addFilter('undefined_hook', (value) => value.any);
const registry = new Registry<ShopHooks>(manager);
registry.addFilter('title', (title) => title.trim());
// @ts-expect-error: an unknown hook
registry.addFilter('undefined_hook', (value: string) => value);
export const plainRegistry: Registry = registry;

// A host that knows its plugins by their files.
const options: PluginsOptions = { dir: new URL('file:///srv/plugins'), url: 'https://example.com' };
export const byFile: Plugins = new Plugins(api, options);
byFile.registerActivationHook(import.meta.url, () => {});
exactly<Promise<void>>()(byFile.activate(new URL(import.meta.url)));
exactly<string>()(byFile.pluginBasename('seo/seo.js'));
exactly<Promise<void>>()(plugins.unregister('tax'));
sinon.assert.calledWith(sinon.stub(byFile, 'activate'), 'seo/seo.js');
export class LoggingPlugins extends Plugins {
  override async activate(file: string | URL): Promise<void> {
    await super.activate(file);
  }
}

// The plugin's own manager knows the host's hooks.
plugins.register({
  name: 'manager',
  setup({ eventManager }) {
    exactly<string>()(eventManager.api.applyFilters('title', ''));
    // @ts-expect-error: an unknown hook
    eventManager.api.doAction('undefined_hook');
    new Registry(eventManager).register();
  },
});
