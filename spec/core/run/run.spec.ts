import { expect } from 'chai';
import sinon from 'sinon';
import type { PluginAPI } from '../../../src/index.ts';
import { activate, errorOf, nextTurn, unhandledRejectionsOf } from '../../definitions/helpers.ts';
import { describeColdAndHot, describeEachWay } from '../../definitions/ways-to-fire.ts';
import { messageOf, rejectionOf, sleep } from '../../support/helpers.ts';

const failure = new Error('failed');
const fail = () => {
  throw failure;
};

describeColdAndHot("a callback's error", (API) => {
  it('reaches the caller unchanged, and leaves no hook running', () => {
    const api = new API();
    api.addAction('outer', () => api.doAction('inner'));
    api.addAction('inner', fail);
    expect(() => api.doAction('outer')).to.throw(failure);
    expect(api.doingAction()).to.equal(false);
  });

  for (const reason of [undefined, null, 0, '']) {
    it(`rejects an async run even if it is ${JSON.stringify(reason)}`, async () => {
      const [api, later] = [new API(), sinon.spy()];
      api.addAction('save', () => Promise.reject(reason));
      api.addAction('save', later);
      expect(await rejectionOf(api.doActionAsync('save'))).to.equal(reason);
      expect(later.called).to.equal(false);
      expect(api.doingAction()).to.equal(false);
    });
  }

  it('goes to onError instead, and the run goes on with the value it had', async () => {
    const onError = sinon.spy();
    const api = new API({ onError });
    api.addFilter('price', (price) => price + 1, 1);
    api.addFilter('price', fail, 5);
    api.addFilter('price', (price) => price * 10);
    expect(api.applyFilters('price', 1)).to.equal(20);
    expect(await api.applyFiltersAsync('price', 1)).to.equal(20);
    const context = { kind: 'filter', hook: 'price', callback: fail, priority: 5, name: 'fail' };
    sinon.assert.calledTwice(onError);
    sinon.assert.alwaysCalledWithMatch(onError, sinon.match.same(failure), context);
  });

  it('goes to onError again from each enclosing run if onError rethrows', () => {
    const onError = sinon.stub().throws(failure);
    const api = new API({ onError });
    api.addAction('outer', () => api.doAction('inner'));
    api.addAction('inner', fail);
    expect(() => api.doAction('outer')).to.throw(failure);
    expect(onError.args.map(([, { hook }]) => hook)).to.deep.equal(['inner', 'outer']);
  });

  it("has a context that keeps the plugin's name in JSON", async () => {
    const onError = sinon.spy();
    const api = new API({ onError });
    await activate(api, { name: 'tax', setup: ({ api }) => api.addAction('save', fail) });
    api.doAction('save');
    expect(JSON.stringify(onError.firstCall.args[1])).to.contain('"plugin":"tax"');
    expect(JSON.stringify(api.getCallbacks('save'))).to.contain('"plugin":"tax"');
  });

  it('goes to onError from a promise that doAction does not await', async () => {
    const onError = sinon.spy();
    const api = new API({ onError });
    api.addAction('save', async () => fail());
    api.addAction('save', () => null);
    api.doAction('save');
    await sleep(0);
    expect(onError.args.map(([error, { kind }]) => [error, kind])).to.deep.equal([
      [failure, 'action'],
    ]);
  });
});

describeColdAndHot('an async run', (API) => {
  let api: PluginAPI;
  beforeEach(() => (api = new API()));

  it('awaits "all" and then each callback in turn', async () => {
    const log: string[] = [];
    api.addAction('all', (hook) => sleep(3).then(() => log.push(hook)));
    api.addFilter(
      'title',
      (title, suffix) => sleep(1).then(() => log.push(title) && title + suffix),
      10,
      2,
    );
    api.addFilter('title', (title) => `${title}!`);
    expect(await api.applyFiltersAsync('title', 'a', 'b')).to.equal('ab!');
    expect(log).to.deep.equal(['title', 'a']);
  });

  it('is a promise and counts, even with no callback', async () => {
    const runs = [api.applyFiltersAsync('title', 'x'), api.doActionAsync('save', 1)];
    expect(runs.map((run) => run instanceof Promise)).to.deep.equal([true, true]);
    expect(api.didFilter('title')).to.equal(1);
    expect(api.didAction('save')).to.equal(1);
    expect(await Promise.all(runs)).to.deep.equal(['x', undefined]);
  });

  it('skips a callback that was removed while it waited', async () => {
    const removed = sinon.spy();
    api.addAction('save', () => sleep(1));
    api.addAction('save', removed);
    const run = api.doActionAsync('save');
    api.removeAction('save', removed);
    await run;
    expect(removed.called).to.equal(false);
  });

  it('rejects for a wrong call', async () => {
    expect(await messageOf(api.doActionAsync(''))).to.contain('hook must be a non-empty string');
  });
});

describeEachWay('a promise from a callback of applyFilters', ({ createAPI, applyFilters }) => {
  it("is that callback's error, so that an async veto does not count as a yes", () => {
    const api = createAPI({});
    api.addFilter('may_edit', async function veto() {
      return false;
    });
    expect(() => applyFilters(api, 'may_edit', true)).to.throw(
      TypeError,
      /^veto on "may_edit": returned a promise.*applyFiltersAsync/,
    );
  });

  it('goes to onError, and never reaches the next callback', () => {
    const onError = sinon.spy();
    const api = createAPI({ onError });
    api.addFilter('title', async () => 'late');
    api.addFilter('title', (title) => `${title}!`);
    expect(applyFilters(api, 'title', 'plain')).to.equal('plain!');
    sinon.assert.calledOnce(onError);
  });

  it('has its rejection handled', async () => {
    const api = createAPI({});
    api.addFilter('title', () => Promise.reject(failure));
    const fire = () => errorOf(() => applyFilters(api, 'title', ''));
    expect(await unhandledRejectionsOf(fire)).to.deep.equal([]);
  });

  it('is a value like any other if the callback was given one', async () => {
    const api = createAPI({});
    api.addFilter('response', (response) => response.then((text: string) => `${text}!`));
    expect(await applyFilters(api, 'response', Promise.resolve('a'))).to.equal('a!');
  });

  it('is not seen in a lazy query', () => {
    const api = createAPI({});
    const query = { then: sinon.spy() }; // oxlint-disable-line unicorn/no-thenable
    api.addFilter('query', () => query);
    expect(applyFilters(api, 'query', null)).to.equal(query);
  });

  it('is not seen in a revoked proxy', () => {
    const api = createAPI({});
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    api.addFilter('draft', () => proxy);
    expect(applyFilters(api, 'draft', null) === proxy).to.equal(true);
  });
});

describeColdAndHot('a failure within onError', (API) => {
  let logged: sinon.SinonStub;
  beforeEach(() => (logged = sinon.stub(console, 'error')));
  afterEach(() => sinon.restore());

  for (const fire of ['doAction', 'doActionAsync'] as const) {
    it(`goes to console.error from an async callback of a hook that it fires with ${fire}`, async () => {
      const onError = sinon.spy(() => void (onError.callCount < 10 && api[fire]('failed')));
      const api: PluginAPI = new API({ onError });
      api.addAction('save', fail);
      api.addAction('failed', () => Promise.resolve().then(fail));
      api.doAction('save');
      await nextTurn();
      sinon.assert.calledOnce(onError);
      sinon.assert.calledOnce(logged);
      expect(logged.firstCall.args).to.include(failure);
    });
  }

  it('goes to console.error from a synchronous callback', () => {
    const api: PluginAPI = new API({ onError: () => api.doAction('save') });
    api.addAction('save', fail);
    api.doAction('save');
    sinon.assert.calledOnce(logged);
  });

  it('goes to console.error if onError itself rejects', async () => {
    const api = new API({ onError: async () => fail() });
    api.addAction('save', fail);
    expect(await unhandledRejectionsOf(() => api.doAction('save'))).to.deep.equal([]);
    expect(logged.firstCall.args).to.include(failure);
  });
});
