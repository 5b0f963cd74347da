import type { StandardSchemaV1 } from '@standard-schema/spec';
import { expect } from 'chai';
import sinon from 'sinon';
import * as v from 'valibot';
import { z } from 'zod';
import {
  defineAsyncFilter,
  defineFilter,
  defineHooks,
  HookContractError,
  PluginAPI,
} from '../../src/index.ts';
import { heat, rejectionOf } from '../support/helpers.ts';
import { activate, errorOf, throwing, unhandledRejectionsOf } from './helpers.ts';
import { describeEachWay } from './ways-to-fire.ts';

const hooks = defineHooks({
  title: defineFilter(),
  price: defineFilter({ schema: z.int().min(0) }),
  cart: defineFilter({ schema: z.object({ total: z.int() }) }),
});

function breakInPlace(cart: { total: unknown }) {
  cart.total = 'free';
  return cart;
}

/** An API whose one filter, `value`, has this schema. */
function withSchema(
  schema: StandardSchemaV1 | ((value: never) => unknown),
  onError?: sinon.SinonSpy,
): PluginAPI {
  return new PluginAPI({
    hooks: defineHooks({ value: defineFilter<[never]>({ schema }) }),
    onError,
  });
}

describeEachWay('a schema', ({ createAPI, applyFilters }) => {
  it('lets valid results through', () => {
    const api = createAPI({ hooks });
    api.addFilter('price', (cents) => cents * 2);
    expect(applyFilters(api, 'price', 100)).to.equal(200);
  });

  it('throws for a bad result, even if a later callback would mend it', () => {
    const api = createAPI({ hooks });
    api.addFilter('price', () => -1);
    api.addFilter('price', Math.abs);
    expect(() => applyFilters(api, 'price', 100)).to.throw(HookContractError, 'returned a number');
  });

  it('goes on with the last valid value after onError', () => {
    const onError = sinon.spy();
    const api = createAPI({ hooks, onError });
    api.addFilter('price', (cents) => cents + 1);
    api.addFilter('price', function forgetful() {});
    api.addFilter('price', (cents) => cents * 2);
    expect(applyFilters(api, 'price', 100)).to.equal(202);
    sinon.assert.calledOnceWithMatch(onError, sinon.match.instanceOf(HookContractError), {
      name: 'forgetful',
    });
  });

  it('throws an invalid initial value to the caller, and blames no callback', () => {
    const onError = sinon.spy();
    const api = createAPI({ hooks, onError });
    api.addFilter('price', () => 0);
    const error = errorOf(() => applyFilters(api, 'price', -1));
    expect(error)
      .to.be.instanceOf(HookContractError)
      .and.include({ hook: 'price', callbackName: undefined });
    sinon.assert.notCalled(onError);
  });

  it('throws after onError if the callback broke the value in place', () => {
    const onError = sinon.spy();
    const api = createAPI({ hooks, onError });
    const innocent = sinon.spy();
    api.addFilter('cart', breakInPlace);
    api.addFilter('cart', innocent);
    const error = errorOf(() => applyFilters(api, 'cart', { total: 1 }));
    expect(error).to.include({ callbackName: 'breakInPlace' });
    sinon.assert.calledOnceWithMatch(onError, sinon.match.same(error));
    sinon.assert.notCalled(innocent);
  });

  it("throws the callback's own error if it broke the value and then threw", () => {
    const api = createAPI({ hooks, onError() {} });
    api.addFilter('cart', (cart) => {
      breakInPlace(cart);
      throw new Error('halfway');
    });
    expect(() => applyFilters(api, 'cart', { total: 1 })).to.throw('halfway');
  });
});

describeEachWay('a promise from a callback of defineFilter', ({ createAPI, applyFilters }) => {
  it('is a contract error, even with no schema', () => {
    const api = createAPI({ hooks });
    api.addFilter('title', async function translate() {});
    expect(() => applyFilters(api, 'title', '')).to.throw(
      HookContractError,
      'translate on "title": returned a promise, but the filter is synchronous.',
    );
  });

  it('never reaches the next callback', () => {
    const api = createAPI({ hooks, onError() {} });
    api.addFilter('title', async () => 'late');
    api.addFilter('title', (title) => `${title}!`);
    expect(applyFilters(api, 'title', 'plain')).to.equal('plain!');
  });

  it('is not left to reject unhandled', async () => {
    const api = createAPI({ hooks, onError() {} });
    api.addFilter('title', () => Promise.reject(new Error('late')));
    expect(await unhandledRejectionsOf(() => applyFilters(api, 'title', ''))).to.deep.equal([]);
  });
});

describe('a promise from a callback of defineFilter', () => {
  it('is a contract error in an async run too', async () => {
    const api = new PluginAPI({ hooks });
    api.addFilter('title', async () => 'late');
    expect(await rejectionOf(api.applyFiltersAsync('title', ''))).to.be.instanceOf(
      HookContractError,
    );
  });

  it('is a contract error through a bound function that has become hot', () => {
    const api = new PluginAPI({ hooks });
    api.addFilter('title', (title) => title || Promise.resolve('untitled'));
    const filterTitle = api.bindFilter('title');
    heat(() => filterTitle('Teapot'));
    expect(() => filterTitle('')).to.throw(HookContractError);
  });

  it('is not started if it is lazy, as a query builder is', () => {
    const api = new PluginAPI({ hooks, onError() {} });
    const query = { then: sinon.spy() }; // oxlint-disable-line unicorn/no-thenable
    api.addFilter('title', () => query);
    api.applyFilters('title', '');
    sinon.assert.notCalled(query.then);
  });
});

describe('a HookContractError', () => {
  class Tax {
    static filters = { price: 'add' };
    add(cents: number) {
      return cents * 1.19;
    }
  }

  it('names the hook, the callback and its plugin', async () => {
    const api = new PluginAPI({ hooks });
    await activate(api, { name: 'tax', subscribers: [Tax] });
    expect(errorOf(() => api.applyFilters('price', 1))).to.include({
      name: 'HookContractError',
      hook: 'price',
      callbackName: 'Tax.add',
      plugin: 'tax',
      message: `Tax.add of plugin "tax" on "price": returned a number, which the hook's schema refuses. Return a valid value.`,
    });
  });

  it('names the plugin of a once callback, which is removed before its call', async () => {
    const api = new PluginAPI({ hooks });
    await activate(api, {
      name: 'gift',
      setup: ({ api }) => api.addFilter('price', () => -1, { once: true }),
    });
    expect(errorOf(() => api.applyFilters('price', 1))).to.include({ plugin: 'gift' });
  });

  it('is thrown for an invalid initial value on a hook with no callbacks', () => {
    expect(() => withSchema(Number.isInteger).applyFilters('value', 1.5)).to.throw(
      HookContractError,
      `The filter "value": the initial value is a number, which the hook's schema refuses`,
    );
  });

  it("quotes neither a secret nor the schema's message, which may hold it", () => {
    const api = withSchema(v.object({ password: v.number() }));
    expect(errorOf(() => api.applyFilters('value', { password: 'hunter2' }))).to.include({
      message: `The filter "value": the initial value is an object, which the hook's schema refuses at password. Fire the hook with a valid value.`,
    });
  });

  it('shows three paths, and counts the rest', () => {
    const api = withSchema(z.array(z.number()));
    expect(() => api.applyFilters('value', ['a', 'b', 'c', 'd', 'e'])).to.throw(
      'refuses at 0, 1, 2 and 2 more.',
    );
  });
});

const LIBRARIES: Record<string, Record<'order' | 'trimmed' | 'inStock', StandardSchemaV1>> = {
  zod: {
    order: z.object({ items: z.array(z.object({ price: z.number('no number') })) }),
    trimmed: z.string().trim(),
    inStock: z.string().refine(async (name) => name !== 'sold out'),
  },
  valibot: {
    order: v.object({ items: v.array(v.object({ price: v.number('no number') })) }),
    trimmed: v.pipe(v.string(), v.trim()),
    inStock: v.pipeAsync(
      v.string(),
      v.checkAsync(async (name) => name !== 'sold out'),
    ),
  },
};

for (const [library, { order, trimmed, inStock }] of Object.entries(LIBRARIES)) {
  describe(`a schema of ${library}`, () => {
    const badOrder = { items: [{ price: 'free' }] };
    const asyncHooks = defineHooks({
      product: defineAsyncFilter<[name: string]>({ schema: inStock }),
    });

    it("gives the error each issue's message and keys, and nothing of the input", () => {
      const api = withSchema(order);
      api.addFilter('value', () => badOrder);
      expect(errorOf(() => api.applyFilters('value', { items: [] }))).to.deep.include({
        issues: [{ message: 'no number', path: ['items', 0, 'price'] }],
      });
    });

    it('puts the path of an issue into the message', () => {
      expect(() => withSchema(order).applyFilters('value', badOrder)).to.throw(
        'refuses at items.0.price.',
      );
    });

    it('has its own output discarded', () => {
      const api = withSchema(trimmed);
      api.addFilter('value', (text) => `${text}b `);
      expect(api.applyFilters('value', ' a ')).to.equal(' a b ');
    });

    it('may be async on an async filter', async () => {
      const api = new PluginAPI({ hooks: asyncHooks, onError() {} });
      api.addFilter('product', async () => 'sold out');
      api.addFilter('product', (name) => `${name}pot`);
      expect(await api.applyFiltersAsync('product', 'tea')).to.equal('teapot');
    });

    it('may be async about the initial value', async () => {
      const api = new PluginAPI({ hooks: asyncHooks });
      expect(await rejectionOf(api.applyFiltersAsync('product', 'sold out'))).to.be.instanceOf(
        HookContractError,
      );
    });

    it('must not be async on a synchronous filter', () => {
      expect(() => withSchema(inStock).applyFilters('value', 'tea')).to.throw(
        TypeError,
        'The filter "value": its schema is async. Use a synchronous one, or defineAsyncFilter().',
      );
    });
  });
}

describe('a schema', () => {
  it('is used by the standard if it is a function too, as those of arktype are', () => {
    const standard: StandardSchemaV1.Props = {
      version: 1,
      vendor: 'test',
      validate: () => ({ issues: [{ message: 'refused' }] }),
    };
    const api = withSchema(Object.assign(() => true, { '~standard': standard }));
    expect(() => api.applyFilters('value', 1)).to.throw(HookContractError);
  });

  it('refuses the value if it throws, and becomes the cause', () => {
    const cause = new Error('no length');
    expect(errorOf(() => withSchema(throwing(cause)).applyFilters('value', null)))
      .to.be.instanceOf(HookContractError)
      .and.include({ cause });
  });

  it("blames the callback if zod's refine throws on its result", () => {
    const onError = sinon.spy();
    const api = withSchema(
      z.any().refine((cart) => cart.total > 0),
      onError,
    );
    api.addFilter('value', function forgetful() {});
    expect(api.applyFilters('value', { total: 1 })).to.deep.equal({ total: 1 });
    sinon.assert.calledOnceWithMatch(onError, {
      name: 'HookContractError',
      callbackName: 'forgetful',
    });
  });

  it('leaves no rejection unhandled when it is refused for being async', async () => {
    const api = withSchema(() => Promise.reject(new Error('offline')));
    expect(
      await unhandledRejectionsOf(() => errorOf(() => api.applyFilters('value', 1))),
    ).to.deep.equal([]);
  });

  it('finds a value that an async callback broke in place, even if it is async itself', async () => {
    const cart = defineAsyncFilter({ schema: async ({ total }) => Number.isInteger(total) });
    const api = new PluginAPI({ hooks: defineHooks({ cart }), onError() {} });
    api.addFilter('cart', async (value) => breakInPlace(value));
    expect(await rejectionOf(api.applyFiltersAsync('cart', { total: 1 }))).to.be.instanceOf(
      HookContractError,
    );
  });

  it('is not asked about what a callback on all returns', () => {
    const api = new PluginAPI({ hooks });
    api.addAction('all', async () => 'logged');
    expect(api.applyFilters('price', 100)).to.equal(100);
  });

  it('holds through a bound function after many runs', () => {
    const api = new PluginAPI({ hooks });
    api.addFilter('price', (cents) => cents - 50);
    const filterPrice = api.bindFilter('price');
    heat(() => filterPrice(100));
    expect(() => filterPrice(20)).to.throw(HookContractError, 'returned a number');
  });
});
