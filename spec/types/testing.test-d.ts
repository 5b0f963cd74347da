import { expect, use } from 'chai';
import { defineAction, defineFilter, defineHooks, PluginAPI } from 'hookwright';
import type { HooksOf, Plugin } from 'hookwright';
import { chaiHooks, createTestHost, watchHook } from 'hookwright/testing';
import sinon from 'sinon';
import { exactly, type Shop } from './hooks.ts';

// watchHook
const shop = new PluginAPI<Shop>();
exactly<number>()(watchHook(shop, 'save_post', sinon.spy()).callCount);
watchHook(shop, 'stock', sinon.stub().returns('anything'));
watchHook(shop, 'activate_seo', (isFirstTime) => exactly<boolean>()(isFirstTime));
watchHook(shop, 'the_title', (_title, id) => exactly<number>()(id));
watchHook(new PluginAPI(), 'anything', (a, b) => a + b);
watchHook(new PluginAPI(), 'anything', (id: number) => id);
// @ts-expect-error: an unknown hook
watchHook(shop, 'save_psot', sinon.spy());
// @ts-expect-error: a spy for other arguments
watchHook(shop, 'save_post', (id: string) => id);

// createTestHost
const hooks = defineHooks({ price: defineFilter<[cents: number]>() });
type Hooks = HooksOf<typeof hooks>;
const cache = { name: 'cache', hooks: defineHooks({ purged: defineAction<[path: string]>() }) };
const seoHooks = defineHooks({ title: defineFilter<[title: string]>() });
const seo: Plugin<Hooks, HooksOf<typeof seoHooks>> = { name: 'seo', hooks: seoHooks };
const tax: Plugin<Hooks> = { name: 'tax' };
declare const untyped: Plugin;
declare const list: readonly Plugin<Hooks>[];

const host = await createTestHost({
  hooks,
  plugins: [cache, seo, tax, untyped, { name: 'inline', setup: ({ signal }) => signal.aborted }],
});
exactly<number>()(host.api.applyFilters('price', 1));
exactly<string>()(host.eventManager.api.applyFilters('title', 'a'));
watchHook(host.api, 'purged', (path) => exactly<string>()(path));
host.plugins.register(tax);
// @ts-expect-error: an unknown hook
host.api.doAction('prged', '/');
// @ts-expect-error: a wrong argument for a plugin's hook
host.api.doAction('purged', 1);

for (const { api } of [
  await createTestHost({ hooks, subscribers: [class {}, {}] }),
  await createTestHost({ hooks, plugins: list }),
]) {
  exactly<number>()(api.applyFilters('price', 1));
  // @ts-expect-error: the hook of a plugin that is not there
  api.doAction('purged', '/');
}

(await createTestHost()).api.doAction('anything', 1);
(await createTestHost({ plugins: [cache] })).api.doAction('anything', 1);
// @ts-expect-error: an unknown option
await createTestHost({ onError() {} });

// chaiHooks
use(chaiHooks);
expect(Date).to.declareAction('init').and.declareFilter('title', 'mark', { priority: 20 });
expect(shop).not.to.have.callback('init', [Date, 'now'], 0).and.have.callback('init', '@id');
// @ts-expect-error: an unknown option
expect(Date).to.declareAction('init', 'start', { priorty: 20 });
// @ts-expect-error: an id starts with @
expect(shop).to.have.callback('init', 'id');
