import { expect } from 'chai';
import sinon from 'sinon';
import {
  defineAsyncFilter,
  defineFilter,
  defineHooks,
  HookContractError,
  HookTimeoutError,
  PluginAPI,
} from '../../../src/index.ts';
import { inspect } from '../../../src/inspect/index.ts';
import { activate, hang, nextTurn, throwing } from '../../definitions/helpers.ts';
import { describeEachWay } from '../../definitions/ways-to-fire.ts';
import { heat, rejectionOf } from '../../support/helpers.ts';
import { isHot } from '../../support/hot-api.ts';

type Interceptor = Parameters<PluginAPI['intercept']>[0];

const hooks = defineHooks({
  price: defineFilter({ schema: Number.isInteger }),
  rate: defineAsyncFilter({ schema: Number.isInteger, timeout: 1 }),
});

const passThrough = () => sinon.spy<Interceptor>((_call, next) => next());
const shout = (title: string) => `${title}!`;

describeEachWay('an interceptor', ({ createAPI, applyFilters, doAction }) => {
  let api: PluginAPI;
  beforeEach(() => (api = createAPI({ hooks })));

  it('wraps every call, and what it returns counts as the result', () => {
    api.addFilter('title', shout);
    api.addFilter('title', shout, 20);
    api.intercept((_call, next) => `(${next()})`);
    expect(applyFilters(api, 'title', 'a')).to.equal('((a!)!)');
  });

  it('is outside those that were added after it', () => {
    api.addFilter('title', shout);
    api.intercept((_call, next) => `first(${next()})`);
    api.intercept((_call, next) => `second(${next()})`);
    expect(applyFilters(api, 'title', 'a')).to.equal('first(second(a!))');
  });

  it('sees just the arguments that the callback will receive', () => {
    const interceptor = passThrough();
    api.addAction('save', () => {}, 10, 2);
    api.intercept(interceptor);
    doAction(api, 'save', 1, 2, 3);
    expect(interceptor.firstCall.args[0]).to.deep.include({ kind: 'action', args: [1, 2] });
  });

  it("gets a callback's error from next(), and may recover", () => {
    api.addFilter('title', throwing('broken'));
    api.intercept((_call, next) => {
      try {
        return next();
      } catch (error) {
        return `was ${String(error)}`;
      }
    });
    expect(applyFilters(api, 'title', 'a')).to.equal('was broken');
  });

  it('gets a contract error from next()', () => {
    const interceptor = passThrough();
    api = createAPI({ hooks, onError() {} });
    api.addFilter('price', () => 1.5);
    api.intercept(interceptor);
    applyFilters(api, 'price', 1);
    expect(interceptor.firstCall.exception).to.be.instanceOf(HookContractError);
  });

  it("has its own result validated, as the callback's", () => {
    api.addFilter('price', Math.round);
    api.intercept(() => 1.5);
    expect(() => applyFilters(api, 'price', 1)).to.throw(HookContractError, 'round on "price"');
  });

  it('must not be async on a hook of defineFilter', () => {
    api.addFilter('price', Math.round);
    api.intercept(async (_call, next) => next());
    expect(() => applyFilters(api, 'price', 1)).to.throw(HookContractError, 'returned a promise');
  });

  it("has its own error go to onError, as the callback's", () => {
    const onError = sinon.spy();
    api = createAPI({ onError });
    api.addFilter('title', shout);
    api.intercept(throwing('refused'));
    expect(applyFilters(api, 'title', 'a')).to.equal('a');
    sinon.assert.calledOnceWithMatch(onError, 'refused', { name: 'shout' });
  });
});

describe('an interceptor', () => {
  let api: PluginAPI;
  beforeEach(() => (api = new PluginAPI({ hooks })));

  it('is told which callback it is, and whose', async () => {
    class Seo {
      static filters = { title: ['shorten', 5] };
      shorten() {}
    }
    const seo = new Seo();
    const interceptor = passThrough();
    await activate(api, { name: 'seo', subscribers: [seo] });
    api.intercept(interceptor);
    api.applyFilters('title', 'a', 7);
    expect({ ...interceptor.firstCall.args[0] }).to.deep.equal({
      kind: 'filter',
      hook: 'title',
      callback: [seo, 'shorten'],
      priority: 5,
      name: 'Seo.shorten',
      subscriber: seo,
      plugin: 'seo',
      args: ['a'],
    });
  });

  it('is told the name of a class that is not built yet', async () => {
    class Seo {
      static filters = { title: 'shorten' };
      shorten() {}
    }
    const interceptor = passThrough();
    await activate(api, { name: 'seo', subscribers: [Seo] });
    api.intercept(interceptor);
    api.applyFilters('title', 'a');
    expect(interceptor.firstCall.args[0]).to.include({ name: 'Seo.shorten', subscriber: Seo });
  });

  it('wraps the callbacks on all too', () => {
    const interceptor = passThrough();
    api.addAction('all', () => {});
    api.intercept(interceptor);
    api.doAction('save', 1);
    expect(interceptor.firstCall.args[0]).to.deep.include({ hook: 'save', args: ['save', 1] });
  });

  it('may skip the callback', () => {
    api.addFilter('title', shout);
    api.intercept(({ args }) => args[0]);
    expect(api.applyFilters('title', 'a')).to.equal('a');
  });

  it('may call the callback again', async () => {
    api.addFilter('title', sinon.stub().rejects().onSecondCall().resolves('retried'));
    api.intercept((_call, next) => next().catch(next));
    expect(await api.applyFiltersAsync('title', 'a')).to.equal('retried');
  });

  it('applies to a hook that was hot and bound before it came', () => {
    const filterTitle = api.bindFilter('title');
    api.addFilter('title', shout);
    heat(() => filterTitle('a'));
    api.intercept((_call, next) => `(${next()})`);
    expect(filterTitle('a')).to.equal('(a!)');
  });

  it('does not apply to a run that has started', async () => {
    api.addFilter('title', async (title) => title);
    api.addFilter('title', shout);
    const run = api.applyFiltersAsync('title', 'a');
    api.intercept(() => 'intercepted');
    expect(await run).to.equal('a!');
  });

  it('does not apply to a run that has started under another interceptor', async () => {
    api.addFilter('title', async (title) => title);
    api.addFilter('title', shout);
    api.intercept(passThrough());
    const run = api.applyFiltersAsync('title', 'a');
    api.intercept(() => 'intercepted');
    expect(await run).to.equal('a!');
  });

  it('can be added twice, and each stop ends only its own', () => {
    const wrap: Interceptor = (_call, next) => `(${next()})`;
    api.addFilter('title', shout);
    const stop = api.intercept(wrap);
    api.intercept(wrap);
    stop();
    stop();
    expect(api.applyFilters('title', 'a')).to.equal('(a!)');
  });

  it('lets hooks become hot again once it has stopped', () => {
    api.addFilter('title', shout);
    const stop = api.intercept(passThrough());
    heat(() => api.applyFilters('title', 'a'));
    stop();
    heat(() => api.applyFilters('title', 'a'));
    expect(isHot(api, 'title')).to.equal(true);
  });

  it('works beside an inspector', () => {
    api.addFilter('title', shout);
    api.intercept((_call, next) => `(${next()})`);
    const inspector = inspect(api);
    expect(api.applyFilters('title', 'a')).to.equal('(a!)');
    expect(inspector.summary().callbacks[0]).to.include({ calls: 1 });
  });

  it('must be a function', () => {
    expect(() => api.intercept({} as never)).to.throw(TypeError, 'interceptor must be a function');
  });

  describe('in an async run', () => {
    const failureOfNext = async (hook: string) => {
      const interceptor = passThrough();
      api.intercept(interceptor);
      await rejectionOf(api.applyFiltersAsync(hook, 1));
      return rejectionOf(interceptor.firstCall.returnValue as Promise<unknown>);
    };

    it('gets a promise from next(), even for a synchronous callback', async () => {
      api.addFilter('price', Math.round);
      api.intercept((_call, next) => next().then((cents: number) => cents + 1));
      expect(await api.applyFiltersAsync('price', 1)).to.equal(2);
    });

    it('gets a rejection from next() for a callback that throws at once', async () => {
      api.addFilter('title', throwing('broken'));
      expect(await failureOfNext('title')).to.equal('broken');
    });

    it('gets a timeout from next()', async () => {
      api.addFilter('rate', hang);
      expect(await failureOfNext('rate')).to.be.instanceOf(HookTimeoutError);
    });

    it('gets a contract error from next()', async () => {
      api.addFilter('rate', async () => 1.5);
      expect(await failureOfNext('rate')).to.be.instanceOf(HookContractError);
    });

    it('has what it resolves to validated', async () => {
      api.addFilter('rate', Math.round);
      api.intercept(async () => 1.5);
      expect(await rejectionOf(api.applyFiltersAsync('rate', 1))).to.be.instanceOf(
        HookContractError,
      );
    });

    it('may wait before next(), and the callback still knows its hook', async () => {
      api.addFilter('title', () => api.currentFilter());
      api.intercept((_call, next) => nextTurn().then(next));
      expect(await api.applyFiltersAsync('title', 'a')).to.equal('title');
    });
  });
});
