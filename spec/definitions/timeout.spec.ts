import { expect } from 'chai';
import sinon from 'sinon';
import {
  defineAction,
  defineAsyncFilter,
  defineHooks,
  EventManager,
  HookTimeoutError,
  PluginAPI,
} from '../../src/index.ts';
import { rejectionOf, wait } from '../support/helpers.ts';
import { activate, hang, throwing, unhandledRejectionsOf } from './helpers.ts';

const hooks = defineHooks({
  price: defineAsyncFilter({ timeout: 200 }),
  saved: defineAction({ timeout: 200 }),
  mailed: defineAction({ timeout: 200, parallel: true }),
});

describe('a timeout', () => {
  let clock: sinon.SinonFakeTimers;
  let onError: sinon.SinonSpy;
  let api: PluginAPI;
  beforeEach(() => {
    clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    onError = sinon.spy();
    api = new PluginAPI({ hooks, onError });
  });
  afterEach(() => clock.restore());

  /** Lets time pass until no timer is left. */
  async function finish<Value>(run: Promise<Value>) {
    await clock.runAllAsync();
    return run;
  }

  it('keeps a hung plugin from hanging the request', async () => {
    api.addFilter('price', hang);
    api.addFilter('price', (cents) => cents * 2);
    expect(await finish(api.applyFiltersAsync('price', 100))).to.equal(200);
    sinon.assert.calledOnceWithMatch(onError, sinon.match.instanceOf(HookTimeoutError));
  });

  it('rejects without onError, and names the hook, the callback and its plugin', async () => {
    api = new PluginAPI({ hooks });
    await activate(api, { name: 'crm', setup: ({ api }) => api.addAction('saved', hang) });
    expect(await finish(rejectionOf(api.doActionAsync('saved')))).to.include({
      name: 'HookTimeoutError',
      hook: 'saved',
      callbackName: 'hang',
      plugin: 'crm',
      message: `hang of plugin "crm" on "saved": took longer than 200 ms. Make it quicker, or raise the hook's timeout.`,
    });
  });

  it('names a plugin that was deactivated while it hung', async () => {
    const plugins = await activate(api, {
      name: 'crm',
      setup: ({ api }) => api.addAction('saved', hang),
    });
    const run = api.doActionAsync('saved');
    await plugins.deactivate('crm');
    await finish(run);
    sinon.assert.calledOnceWithMatch(onError, { plugin: 'crm' }, { plugin: 'crm' });
  });

  it('comes when the time is up, and not before', async () => {
    api.addAction('saved', hang);
    void api.doActionAsync('saved');
    await clock.tickAsync(199);
    sinon.assert.notCalled(onError);
    await clock.tickAsync(1);
    sinon.assert.calledOnce(onError);
  });

  it('works when sinon fakes all that it can', async () => {
    clock.restore();
    clock = sinon.useFakeTimers();
    api.addFilter('price', hang);
    expect(await finish(api.applyFiltersAsync('price', 100))).to.equal(100);
  });

  it('comes if the callback advances the clock past it before its first await', async () => {
    api.addAction('saved', () => (clock.tick(201), hang()));
    await api.doActionAsync('saved');
    sinon.assert.calledOnceWithMatch(onError, sinon.match.instanceOf(HookTimeoutError));
  });

  it('limits each callback, and not the whole run', async () => {
    api.addFilter('price', (cents) => wait(150).then(() => cents + 1));
    api.addFilter('price', (cents) => wait(150).then(() => cents + 1));
    expect(await finish(api.applyFiltersAsync('price', 0))).to.equal(2);
  });

  it('limits the callbacks of a parallel action side by side', async () => {
    api.addAction('mailed', () => hang());
    api.addAction('mailed', () => hang());
    await finish(api.doActionAsync('mailed'));
    expect(clock.now).to.equal(200);
    sinon.assert.calledTwice(onError);
  });

  it('limits a callback on all', async () => {
    api.addAction('all', hang);
    expect(await finish(api.applyFiltersAsync('price', 100))).to.equal(100);
  });

  it('ignores a late result', async () => {
    api.addFilter('price', () => wait(250).then(() => 0));
    api.addFilter('price', (cents) => wait(100).then(() => cents));
    expect(await finish(api.applyFiltersAsync('price', 100))).to.equal(100);
  });

  it('ignores a late rejection', async () => {
    api.addAction('saved', () => wait(250).then(throwing(new Error('late'))));
    expect(await unhandledRejectionsOf(() => finish(api.doActionAsync('saved')))).to.deep.equal([]);
    sinon.assert.calledOnce(onError);
  });

  const ENDINGS = {
    returns: () => {},
    throws: throwing(new Error('broken')),
    resolves: () => Promise.resolve(),
    rejects: () => Promise.reject(new Error('broken')),
  };
  for (const [ending, callback] of Object.entries(ENDINGS)) {
    it(`leaves no timer after a callback that ${ending}`, async () => {
      api.addAction('saved', callback);
      await api.doActionAsync('saved');
      expect(clock.countTimers()).to.equal(0);
    });
  }

  describe('currentSignal', () => {
    let signals: (AbortSignal | undefined)[];
    const readSignal = () => void signals.push(api.currentSignal());
    beforeEach(() => (signals = []));

    it('aborts at the timeout, with the error as its reason', async () => {
      api.addAction('saved', () => (readSignal(), hang()));
      await finish(api.doActionAsync('saved'));
      expect(signals[0]!.reason).to.equal(onError.firstCall.args[0]);
    });

    it('reports the timeout rather than what the abort made the callback throw', async () => {
      api.addAction('saved', () => {
        const signal = api.currentSignal()!;
        return new Promise((_, reject) => (signal.onabort = () => reject(new Error('aborted'))));
      });
      await finish(api.doActionAsync('saved'));
      sinon.assert.calledOnceWithMatch(onError, sinon.match.instanceOf(HookTimeoutError));
    });

    it('does not abort for a callback that was in time, when another is not', async () => {
      api.addAction('mailed', readSignal);
      api.addAction('mailed', hang);
      await finish(api.doActionAsync('mailed'));
      expect(signals[0]).to.include({ aborted: false });
    });

    it("is the callback's own again after a hook that it fired", async () => {
      api.addAction('nested', () => {});
      api.addAction('saved', () => {
        readSignal();
        api.doAction('nested');
        readSignal();
      });
      await api.doActionAsync('saved');
      expect(signals[1]).to.be.instanceOf(AbortSignal).and.equal(signals[0]);
    });

    it('works behind an interceptor that waits first', async () => {
      api.intercept((_call, next) => wait(10).then(next));
      api.addAction('saved', readSignal);
      await finish(api.doActionAsync('saved'));
      expect(signals[0]).to.be.instanceOf(AbortSignal);
    });

    it('is undefined on a hook without a timeout', async () => {
      api.addAction('other', readSignal);
      await api.doActionAsync('other');
      expect(signals).to.deep.equal([undefined]);
    });

    it('is undefined outside a callback, even while one waits', async () => {
      api.addAction('saved', hang);
      const run = api.doActionAsync('saved');
      expect(api.currentSignal()).to.equal(undefined);
      await finish(run);
    });
  });

  it('names a class that the slow call itself has loaded', async () => {
    class Mailer {
      send = hang;
    }
    new EventManager(api).addLazySubscriber(
      () => Mailer,
      [{ kind: 'action', hook: 'saved', method: 'send' }],
    );
    await finish(api.doActionAsync('saved'));
    expect(onError.firstCall.args[0].callbackName).to.equal('Mailer.send');
  });
});
