import { expect } from 'chai';
import sinon from 'sinon';
import {
  defineAction,
  defineAsyncFilter,
  defineFilter,
  defineHooks,
  HookContractError,
  HookTimeoutError,
  PluginAPI,
} from '../../src/index.ts';
import { createAsyncContext } from '../support/async-context.ts';
import { heat, isCollected, rejectionOf } from '../support/helpers.ts';
import { errorOf, hang, nextTurn, throwing, unhandledRejectionsOf } from './helpers.ts';
import { describeColdAndHot, describeEachWay } from './ways-to-fire.ts';

const hooks = defineHooks({
  price: defineFilter({ critical: true }),
  stock: defineFilter({ critical: true, schema: Number.isInteger }),
  rate: defineAsyncFilter({ critical: true }),
  quote: defineAsyncFilter({ critical: true, timeout: 1 }),
  charged: defineAction({ critical: true }),
  placed: defineAction({ critical: true, parallel: true }),
});
const noRate = new Error('No tax rate');

describeEachWay('a critical hook', ({ createAPI, applyFilters, doAction }) => {
  let onError: sinon.SinonSpy;
  let api: PluginAPI;
  beforeEach(() => {
    onError = sinon.spy();
    api = createAPI({ hooks, onError });
  });

  it('tells onError of the culprit, and then throws to the caller', () => {
    api.addFilter('price', throwing(noRate));
    expect(() => applyFilters(api, 'price', 100)).to.throw(noRate);
    sinon.assert.calledOnceWithMatch(onError, noRate, { hook: 'price', name: 'fail' });
  });

  it('calls no callback after the one that failed', () => {
    const later = sinon.spy();
    api.addAction('charged', throwing(noRate));
    api.addAction('charged', later);
    errorOf(() => doAction(api, 'charged'));
    sinon.assert.notCalled(later);
  });

  it('gives no total at all, rather than 0, when it is nested in other hooks', () => {
    api.addFilter('page', () => applyFilters(api, 'total', 0));
    api.addFilter('total', () => applyFilters(api, 'price', 100));
    api.addFilter('price', throwing(noRate));
    expect(() => applyFilters(api, 'page', '')).to.throw(noRate);
    sinon.assert.calledOnceWithMatch(onError, noRate, { hook: 'price' });
  });

  it('passes a thrown string through an enclosing run', () => {
    api.addFilter('total', () => applyFilters(api, 'price', 100));
    api.addFilter('price', throwing('No tax rate'));
    expect(errorOf(() => applyFilters(api, 'total', 0))).to.equal('No tax rate');
  });

  it('passes an invalid initial value through an enclosing run', () => {
    api.addFilter('total', () => applyFilters(api, 'stock', NaN));
    api.addFilter('stock', (count) => count);
    expect(() => applyFilters(api, 'total', 0)).to.throw(HookContractError, 'initial value');
  });

  it('passes what onError throws through an enclosing run', () => {
    const wrapped = new Error('Checkout failed');
    api = createAPI({ hooks, onError: sinon.stub().onFirstCall().throws(wrapped) });
    api.addFilter('total', () => applyFilters(api, 'price', 100));
    api.addFilter('price', throwing(noRate));
    expect(() => applyFilters(api, 'total', 0)).to.throw(wrapped);
  });

  it('does not make a hook that it fires critical', () => {
    api.addFilter('price', (cents) => applyFilters(api, 'badge', cents));
    api.addFilter('badge', throwing(new Error('No badge')));
    expect(applyFilters(api, 'price', 100)).to.equal(100);
  });

  it('lets onError deal with the same error when another hook throws it later', () => {
    api.addFilter('price', throwing(noRate));
    api.addFilter('title', throwing(noRate));
    errorOf(() => applyFilters(api, 'price', 100));
    expect(applyFilters(api, 'title', 'Teapot')).to.equal('Teapot');
  });

  it('refuses a promise from an action that is not awaited', () => {
    api.addAction('charged', async function record() {});
    expect(() => doAction(api, 'charged')).to.throw(
      HookContractError,
      /^record on "charged": returned a promise.*doActionAsync/,
    );
  });

  it('does not leave that promise to reject unhandled', async () => {
    api.addAction('charged', () => Promise.reject(noRate));
    expect(
      await unhandledRejectionsOf(() => errorOf(() => doAction(api, 'charged'))),
    ).to.deep.equal([]);
    sinon.assert.calledOnce(onError);
  });
});

describeColdAndHot('a critical hook', (API) => {
  let onError: sinon.SinonSpy;
  let api: PluginAPI;
  beforeEach(() => {
    onError = sinon.spy();
    api = new API({ hooks, onError });
  });

  it('throws through bound functions that have become hot', () => {
    const [filterTotal, filterPrice] = [api.bindFilter('total'), api.bindFilter('price')];
    api.addFilter('total', (cents) => filterPrice(cents));
    api.addFilter('price', (cents) => cents || throwing(noRate)());
    heat(() => filterTotal(100));
    expect(() => filterTotal(0)).to.throw(noRate);
    sinon.assert.calledOnce(onError);
  });

  it('lets an action be async when it is awaited', async () => {
    api.addAction('charged', () => Promise.reject(noRate));
    expect(await rejectionOf(api.doActionAsync('charged'))).to.equal(noRate);
  });

  it('rejects an enclosing async run that fired it after an await', async () => {
    api.addFilter('total', () => nextTurn().then(() => api.applyFiltersAsync('rate', 0)));
    api.addFilter('rate', () => Promise.reject(noRate));
    expect(await rejectionOf(api.applyFiltersAsync('total', 0))).to.equal(noRate);
    sinon.assert.calledOnce(onError);
  });

  it('rejects with a timeout', async () => {
    api.addFilter('quote', hang);
    expect(await rejectionOf(api.applyFiltersAsync('quote', 0))).to.be.instanceOf(HookTimeoutError);
  });

  it('tells onError once for each overlapping run that awaited the same failure', async () => {
    const rates = nextTurn().then(throwing(noRate));
    api.addFilter('rate', () => rates);
    await Promise.all([1, 2].map((rate) => rejectionOf(api.applyFiltersAsync('rate', rate))));
    sinon.assert.calledTwice(onError);
  });

  it('rejects a parallel run with its one error as it is', async () => {
    api.addAction('placed', throwing(noRate));
    expect(await rejectionOf(api.doActionAsync('placed'))).to.equal(noRate);
  });

  it('tells onError of each parallel callback that awaited the same failure', async () => {
    const database = nextTurn().then(throwing(noRate));
    api.addAction('placed', function invoice() {
      return database;
    });
    api.addAction('placed', function stock() {
      return database;
    });
    await rejectionOf(api.doActionAsync('placed'));
    expect(onError.args.map(([, { name }]) => name)).to.deep.equal(['invoice', 'stock']);
  });

  it('throws through an enclosing run if it is fired the wrong way', () => {
    api.addFilter('total', (total) => total + api.applyFilters('rate', 100));
    expect(() => api.applyFilters('total', 0)).to.throw('Fire it with applyFiltersAsync()');
  });

  it('passes the AggregateError of several through an enclosing run', async () => {
    api.addAction('checkout', () => api.doActionAsync('placed'));
    api.addAction('placed', throwing(new Error('first')));
    api.addAction('placed', throwing(new Error('second')));
    expect(await rejectionOf(api.doActionAsync('checkout'))).to.be.instanceOf(AggregateError);
    sinon.assert.calledTwice(onError);
  });

  it('passes through an enclosing parallel run', async () => {
    api = new API({
      hooks: defineHooks({ ...hooks, mailed: defineAction({ parallel: true }) }),
      onError,
    });
    api.addAction('mailed', () => api.applyFilters('price', 100));
    api.addFilter('price', throwing(noRate));
    expect(await rejectionOf(api.doActionAsync('mailed'))).to.equal(noRate);
    sinon.assert.calledOnce(onError);
  });
});

describe('a critical error beside other runs', () => {
  it('is an ordinary error to an overlapping run, given an asyncContext', async () => {
    const api: PluginAPI = new PluginAPI({
      hooks,
      onError() {},
      asyncContext: createAsyncContext(),
    });
    const connection = Promise.reject(noRate);
    api.addFilter('rate', () => connection);
    api.addFilter('title', () => nextTurn().then(() => connection));
    const title = api.applyFiltersAsync('title', 'Teapot');
    await rejectionOf(api.applyFiltersAsync('rate', 1));
    expect(await title).to.equal('Teapot');
  });

  it('rejects the runs around each of several that awaited the same failure', async () => {
    const onError = sinon.spy();
    const api: PluginAPI = new PluginAPI({ hooks, onError, asyncContext: createAsyncContext() });
    const rates = nextTurn().then(throwing(noRate));
    api.addFilter('rate', () => rates);
    api.addFilter('total', async (total) => total + (await api.applyFiltersAsync('rate', 100)));

    const requests = [1, 2, 3].map(() => rejectionOf(api.applyFiltersAsync('total', 0)));

    expect(await Promise.all(requests)).to.deep.equal([noRate, noRate, noRate]);
    expect(onError.args.map(([, { hook }]) => hook)).to.deep.equal(['rate', 'rate', 'rate']);
  });

  it('is not kept by a run that goes on for long', async () => {
    const api: PluginAPI = new PluginAPI({ hooks, onError() {} });
    let reference!: WeakRef<object>;
    const serving = hang();
    api.addFilter('price', () => JSON.parse(''));
    api.addAction('serve', () => {
      reference = new WeakRef(errorOf(() => api.applyFilters('price', 1)) as Error);
      return serving;
    });
    void api.doActionAsync('serve');
    expect(await isCollected(reference)).to.equal(true);
  });

  it('is not blamed on an async callback that doAction does not await', async () => {
    const onError = sinon.spy();
    const api: PluginAPI = new PluginAPI({ hooks, onError });
    api.addFilter('price', () => JSON.parse(''));
    api.addAction('render', async () => api.applyFilters('price', 1));
    api.doAction('render');
    await nextTurn();
    expect(onError.args.map(([, { hook }]) => hook)).to.deep.equal(['price']);
  });
});
