import { expect } from 'chai';
import sinon from 'sinon';
import { defineAsyncFilter, defineFilter, defineHooks, PluginAPI } from '../../src/index.ts';
import { heat } from '../support/helpers.ts';
import { throwing } from './helpers.ts';
import { describeEachWay } from './ways-to-fire.ts';

const hooks = defineHooks({
  can_checkout: defineFilter({ until: (allowed) => !allowed }),
  route: defineFilter({ until: (page) => page !== undefined }),
  find_user: defineAsyncFilter({ until: (user) => user !== undefined }),
});

describeEachWay('until', ({ createAPI, applyFilters }) => {
  it('keeps a later plugin from erasing a fraud veto', () => {
    const api = createAPI({ hooks });
    api.addFilter('can_checkout', () => false);
    api.addFilter('can_checkout', () => true, 20);
    expect(applyFilters(api, 'can_checkout', true)).to.equal(false);
  });

  it('lets the first answer win, even within one priority', () => {
    const api = createAPI({ hooks });
    api.addFilter('route', () => undefined);
    api.addFilter('route', () => 'shop');
    api.addFilter('route', () => 'blog');
    expect(applyFilters(api, 'route', undefined)).to.equal('shop');
  });

  it('calls no callback if it is true of the initial value', () => {
    const api = createAPI({ hooks });
    api.addFilter('can_checkout', () => true);
    expect(applyFilters(api, 'can_checkout', false)).to.equal(false);
  });

  it('is not asked again after a callback that fails', () => {
    const until = sinon.fake.returns(false);
    const api = createAPI({ hooks: defineHooks({ title: defineFilter({ until }) }), onError() {} });
    api.addFilter('title', throwing(new Error('broken')));
    api.addFilter('title', () => 'changed');
    applyFilters(api, 'title', 'plain');
    expect(until.args).to.deep.equal([['plain'], ['changed']]);
  });
});

describe('until', () => {
  it('holds through a bound function after many runs', () => {
    const api = new PluginAPI({ hooks });
    api.addFilter('can_checkout', (_allowed, isFraud) => !isFraud, 10, 2);
    api.addFilter('can_checkout', () => true, 20);
    const canCheckout = api.bindFilter('can_checkout');
    heat(() => canCheckout(true, false));
    expect(canCheckout(true, true)).to.equal(false);
  });

  it('sees what an async callback resolves to', async () => {
    const api = new PluginAPI({ hooks });
    api.addFilter('find_user', async () => undefined);
    api.addFilter('find_user', async () => 'Ann');
    api.addFilter('find_user', async () => 'Bob');
    expect(await api.applyFiltersAsync('find_user', undefined)).to.equal('Ann');
  });

  it('is not asked about a result that the schema refuses', () => {
    const can_checkout = defineFilter({
      until: (allowed) => !allowed,
      schema: (allowed) => typeof allowed === 'boolean',
    });
    const api = new PluginAPI({ hooks: defineHooks({ can_checkout }), onError() {} });
    api.addFilter('can_checkout', () => undefined);
    expect(api.applyFilters('can_checkout', true)).to.equal(true);
  });

  it('leaves a once callback that it skipped for the next run', () => {
    const api = new PluginAPI({ hooks });
    api.addFilter('route', () => 'welcome', { once: true });
    api.applyFilters('route', 'shop');
    expect(api.applyFilters('route', undefined)).to.equal('welcome');
  });

  it('still lets the callbacks on all see a run that is over at once', () => {
    const api = new PluginAPI({ hooks });
    const log = sinon.spy();
    api.addAction('all', log);
    api.addFilter('can_checkout', () => true);
    expect(api.applyFilters('can_checkout', false)).to.equal(false);
    sinon.assert.calledOnceWithExactly(log, 'can_checkout', false);
  });

  it('throws its own error to the caller, and blames no callback', () => {
    const onError = sinon.spy();
    const title = defineFilter({ until: (text) => text.length > 5 });
    const api = new PluginAPI({ hooks: defineHooks({ title }), onError });
    api.addFilter('title', () => null);
    expect(() => api.applyFilters('title', '')).to.throw(TypeError, 'length');
    sinon.assert.notCalled(onError);
  });

  it('must not be async, since a promise would count as true', () => {
    const can_checkout = defineFilter({ until: async (allowed) => !allowed });
    const api = new PluginAPI({ hooks: defineHooks({ can_checkout }) });
    expect(() => api.applyFilters('can_checkout', true)).to.throw(
      TypeError,
      'The filter "can_checkout": its until returned a promise. Make that function synchronous.',
    );
  });
});
