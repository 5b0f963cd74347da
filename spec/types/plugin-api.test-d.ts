import { AsyncLocalStorage } from 'node:async_hooks';
import { createHooks } from '@wordpress/hooks';
import * as wordPressHooks from '@wordpress/hooks';
import { EventManager, PluginAPI, Plugins, Registry, Shortcodes } from 'hookwright';
import { setDefaultEventManager } from 'hookwright/facades';
import { inspect } from 'hookwright/inspect';
import { discover } from 'hookwright/node';
import { fromWordPressHooks } from 'hookwright/wordpress';
import sinon from 'sinon';
import { exactly, type Shop } from './hooks.ts';

// A plugin adds hooks by merging.
declare module './hooks.ts' {
  interface ShopActions {
    merged: [flag: boolean];
  }
}

const api = new PluginAPI<Shop>({ asyncContext: new AsyncLocalStorage() });

// Firing
api.doAction('save_post', 1, 'a');
api.doAction('log', 'info', 1, 2);
api.doAction('activate_seo/seo.js', true);
api.doAction('merged', true);
api.doAction('frozen', 1);
api.doActionRefArray('save_post', [1, 'a']);
api.bindAction('save_post')(1, 'a');
exactly<string>()(api.applyFilters('the_title', 'a', 1));
exactly<number>()(api.bindFilter('price')(1));
exactly<number>()(api.applyFiltersDeprecated('price', [1], '2.0'));
exactly<Promise<number>>()(api.applyFiltersAsync('stock', 1));
exactly<Promise<string>>()(api.applyFiltersAsync('the_title', 'a', 1));
// @ts-expect-error: an unknown hook
api.doAction('save_psot', 1, 'a');
// @ts-expect-error: a wrong argument
api.doAction('save_post', '1', 'a');
// @ts-expect-error: a missing argument
api.applyFilters('the_title', 'a');
// @ts-expect-error: a wrong argument for a template key
api.doAction('activate_seo', 1);
// @ts-expect-error: an async filter fires only through applyFiltersAsync
api.applyFilters('stock', 1);
// @ts-expect-error: an unknown hook
api.hasAction('nope');

// Adding
api.addAction('save_post', (id) => exactly<number>()(id));
api.addAction('save_post', (_id, title) => exactly<string>()(title), 10, 2);
api.addAction('save_post', (_id, title) => exactly<string>()(title), { acceptedArgs: Infinity });
api.addAction('log', (_level, first) => exactly<number>()(first), 10, 99);
api.addAction('activate_seo', (isFirstTime) => exactly<boolean>()(isFirstTime));
api.addAction('all', (hook, ..._args) => exactly<string>()(hook));
api.addFilter('price', (price, currency) => (currency ? price : 0), 10, 2);
api.addFilter('stock', async (count) => count + 1);
// @ts-expect-error: a filter that returns another type
api.addFilter('the_title', (title) => title.length);
// @ts-expect-error: a filter that returns nothing
api.addFilter('the_title', (_title) => {});
// @ts-expect-error: a promise from a synchronous filter
api.addFilter('the_title', async (title) => title);
// @ts-expect-error: it needs two arguments, and is given one
api.addAction('save_post', (_id: number, _title: string) => {});
// @ts-expect-error: the same with options
api.addAction('save_post', (_id: number, _title: string) => {}, { priority: 5 });
// @ts-expect-error: it needs one argument, and is given none
api.addAction('save_post', (_id: number) => {}, 10, 0);

export class Cache {
  static boot() {}
  clear(_id: number) {}
  attach() {
    api.addAction('save_post', [this, 'clear']);
    api.addAction('init', [Cache, 'boot']);
    // @ts-expect-error: a missing method
    api.addAction('save_post', [this, 'claer']);
    // @ts-expect-error: a method that takes another type
    api.addAction('merged', [this, 'clear']);
  }
  detach(name: string) {
    exactly<number | false>()(api.hasAction('save_post', [this, 'clear']));
    exactly<boolean>()(api.hasFilter('price', [Cache, 'boot'], 10));
    api.removeAction('save_post', [new Cache(), 'clear'], 10);
    api.removeAction('save_post', [this, name]);
    api.removeFilter('price', '@tax');
    api.removeFilter('price', Math.round);
    // @ts-expect-error: a missing method
    api.hasAction('save_post', [this, 'claer']);
    // @ts-expect-error: a missing method
    api.hasFilter('price', [new Cache(), 'claer'], 10);
    // @ts-expect-error: a missing method
    api.removeAction('save_post', [this, 'claer']);
    // @ts-expect-error: the method is not static
    api.removeFilter('price', [Cache, 'clear']);
  }
}

// With no map, anything goes.
const plain = new PluginAPI();
plain.addFilter('any', (value, more) => value + more);
plain.addAction('any', [new Cache(), 'clear'], { once: true });
plain.removeAction('any', [new Cache(), 'any']);
plain.doAction('any', 1, 2, 3);

// An API with a map is welcome everywhere, and a manager keeps its type.
const manager = new EventManager(api, { shortcodes: new Shortcodes(api) });
exactly<PluginAPI<Shop>>()(manager.api);
setDefaultEventManager(manager);
inspect(api);
void discover('plugins', manager);
export const others = [
  new Plugins(api, { dir: '/' }),
  new Registry(manager),
  new EventManager(fromWordPressHooks(createHooks())),
  new EventManager(fromWordPressHooks<Shop>(wordPressHooks)),
  new EventManager(sinon.createStubInstance(PluginAPI)),
];

sinon.assert.calledWith(sinon.spy(plain, 'addAction'), 'save_post', [new Cache(), 'clear'], 10, 1);
