import { expect } from 'chai';
import sinon from 'sinon';
import {
  defineAction,
  defineFilter,
  defineHooks,
  EventManager,
  PluginAPI,
} from '../../src/index.ts';
import { createTestHost, watchHook } from '../../src/testing/index.ts';
import { heat } from '../support/helpers.ts';

describe('watchHook', () => {
  let api: PluginAPI;
  beforeEach(() => (api = new PluginAPI()));

  it('returns the function that it was given', () => {
    const spy = sinon.spy();
    expect(watchHook(api, 'saved', spy)).to.equal(spy);
  });

  it("passes all the arguments of each of the hook's runs, and of no other's", () => {
    const saved = watchHook(api, 'saved', sinon.spy());
    api.doAction('saved', 1, 'Hello');
    api.doAction('deleted', 1);
    api.doAction('saved');
    expect(saved.args).to.deep.equal([[1, 'Hello'], []]);
  });

  it("sees a filter's value before any callback has changed it", () => {
    api.addFilter('title', () => 'changed', -Infinity);
    const title = watchHook(api, 'title', sinon.spy());
    api.applyFilters('title', 'Hello', 7);
    sinon.assert.calledOnceWithExactly(title, 'Hello', 7);
  });

  it('ignores what the spy returns', () => {
    watchHook(api, 'title', sinon.stub().returns('from the spy'));
    expect(api.applyFilters('title', 'Hello')).to.equal('Hello');
  });

  it("is not among the hook's callbacks", () => {
    watchHook(api, 'title', sinon.spy());
    expect(api.hasFilter('title')).to.equal(false);
  });

  it('survives removeAllFilters', () => {
    const title = watchHook(api, 'title', sinon.spy());
    api.removeAllFilters('title');
    api.applyFilters('title', 'Hello');
    sinon.assert.calledOnce(title);
  });

  it('sees a hot hook, through a function that was bound earlier', () => {
    api.addFilter('count', (count) => count + 1);
    const count = api.bindFilter('count');
    heat(() => count(0));
    const spy = watchHook(api, 'count', sinon.spy());
    count(5);
    sinon.assert.calledOnceWithExactly(spy, 5);
  });

  it('lets one spy watch two hooks', () => {
    const spy = watchHook(api, 'saved', watchHook(api, 'deleted', sinon.spy()));
    api.doAction('saved', 1);
    api.doAction('deleted', 2);
    expect(spy.args).to.deep.equal([[1], [2]]);
  });

  it('throws what the spy throws, so that an assertion in it fails the test', () => {
    watchHook(api, 'saved', (id) => expect(id).to.equal(1));
    expect(() => api.doAction('saved', 2)).to.throw('expected 2 to equal 1');
  });

  describe('on an async run', () => {
    const never = () => new Promise(() => {});

    it('calls every spy before the caller goes on', async () => {
      const spies = [watchHook(api, 'saved', sinon.spy()), watchHook(api, 'saved', sinon.spy())];
      const run = api.doActionAsync('saved');
      expect(spies.map((spy) => spy.callCount)).to.deep.equal([1, 1]);
      await run;
    });

    it('does not wait for the spy', async () => {
      watchHook(api, 'title', never);
      api.addFilter('title', async (title) => `${title}!`);
      expect(await api.applyFiltersAsync('title', 'Hello')).to.equal('Hello!');
    });

    for (const options of [{ parallel: true }, { timeout: 1000 }]) {
      it(`calls the spy once, and first, with ${JSON.stringify(options)}`, async () => {
        const shop = new PluginAPI({ hooks: defineHooks({ paid: defineAction(options) }) });
        const callback = sinon.spy();
        shop.addAction('paid', callback, -Infinity);
        const paid = watchHook(shop, 'paid', sinon.spy(never));
        await shop.doActionAsync('paid', 1, 2);
        sinon.assert.calledOnceWithExactly(paid, 1, 2);
        sinon.assert.callOrder(paid, callback);
      });
    }
  });

  describe('on a strict API', () => {
    const hooks = defineHooks({
      price: defineFilter({ schema: Number.isInteger }),
      'saved_*': defineAction(),
    });
    beforeEach(() => (api = new PluginAPI({ hooks, strict: true })));

    it("is not subject to the hook's schema", () => {
      watchHook(api, 'price', () => 'no integer');
      expect(api.applyFilters('price', 100)).to.equal(100);
    });

    it('sees a hook that a pattern defines', () => {
      const saved = watchHook(api, 'saved_post', sinon.spy());
      api.doAction('saved_post', 1);
      sinon.assert.calledOnceWithExactly(saved, 1);
    });

    it('refuses a misspelt hook, which would seem never to fire', () => {
      expect(() => watchHook(api, 'prise', sinon.spy())).to.throw('Did you mean "price"?');
    });
  });

  describe('with a hook that has a former name', () => {
    const hooks = defineHooks({ title: defineFilter({ formerly: 'page_title' }) });

    it('sees its runs by either name, whichever is fired, and gives no warning', () => {
      const onDeprecated = sinon.spy();
      api = new PluginAPI({ hooks, strict: true, onDeprecated });
      const spies = ['title', 'page_title'].map((name) => watchHook(api, name, sinon.spy()));
      api.applyFilters('title', 'a');
      api.applyFilters('page_title', 'b');
      for (const spy of spies) expect(spy.args).to.deep.equal([['a'], ['b']]);
      sinon.assert.notCalled(onDeprecated);
    });

    it("knows that name on a plugin's api too", async () => {
      const title = sinon.spy();
      const setup = (context) => void watchHook(context.api, 'page_title', title);
      const host = await createTestHost({ hooks, plugins: [{ name: 'old', setup }] });
      host.api.applyFilters('title', 'a');
      sinon.assert.calledOnceWithExactly(title, 'a');
    });
  });

  it("on a plugin's api sees the host's runs, while the plugin is active", async () => {
    const saved = sinon.spy();
    const setup = (context) => void watchHook(context.api, 'saved', saved);
    const host = await createTestHost({ plugins: [{ name: 'audit', setup }] });
    host.api.doAction('saved', 1, 2);
    await host.plugins.deactivate('audit');
    host.api.doAction('saved', 3, 4);
    sinon.assert.calledOnceWithExactly(saved, 1, 2);
  });

  const REFUSALS = {
    'a manager': [
      () => watchHook(new EventManager(), 'saved', () => {}),
      "watchHook: api must be a real PluginAPI, such as an EventManager's api, not an object.",
    ],
    'a stub of an API': [
      () => watchHook(sinon.createStubInstance(PluginAPI), 'saved', () => {}),
      'api must be a real PluginAPI',
    ],
    'a missing name': [() => watchHook(api, undefined, () => {}), 'hook must be a non-empty'],
    'a missing spy': [
      () => watchHook(api, 'saved'),
      'watchHook on "saved": spy must be a function, not undefined.',
    ],
    'the hook all': [() => watchHook(api, 'all', () => {}), 'Add the spy as its callback'],
  } as const;
  for (const [what, [watch, message]] of Object.entries(REFUSALS)) {
    it(`refuses ${what}`, () => void expect(watch).to.throw(TypeError, message));
  }
});
