import { expect } from 'chai';
import sinon from 'sinon';
import { defineFilter, defineHooks } from '../../src/index.ts';
import { messageOf, rejectionOf, sleep, wait } from '../support/helpers.ts';
import { createGate, createHost, marking, never, throwing } from '../support/plugin-host.ts';

const boom = new Error('Boom.');

class Shout {
  static getFilters() {
    return { title: 'shout' };
  }
  shout(title) {
    return `${title}!`;
  }
}

describe('plugins.activate', () => {
  it('attaches the subscribers, and then what setup adds', async () => {
    const { start, title } = createHost();
    await start({
      name: 'all',
      subscribers: [Shout, new Shout()],
      setup({ api, registry }) {
        registry.addFilter('title', (title) => `${title}r`);
        api.addFilter('title', (title) => `${title}a`);
      },
    });
    expect(title()).to.equal('!!ra');
  });

  it('attaches nothing until setup is over, even if that calls registry.register()', async () => {
    const { start, title } = createHost();
    let duringSetup;
    await start({
      name: 'tax',
      subscribers: [Shout],
      setup({ registry }) {
        registry.register();
        duringSetup = title();
      },
    });
    expect(duringSetup).to.equal('');
  });

  it('attaches in one step', async () => {
    const { api, start, title, active } = createHost();
    const seen = [];
    api.onChange('title', () => seen.push({ title: title(), active: active() }));
    await start({ ...marking('tax'), subscribers: [Shout] });
    expect(seen).to.deep.equal([{ title: '!tax', active: ['tax'] }]);
  });

  it('fires the activation hook after setup, and awaits it', async () => {
    const { plugins, logging, log } = createHost();
    plugins.register(logging('tax'));
    plugins.registerActivationHook('tax', () => sleep(1).then(() => log.push('installed')));
    await plugins.activate('tax');
    expect(log).to.deep.equal(['set up tax', 'activate_tax', 'installed']);
  });

  for (const method of ['registerActivationHook', 'registerDeactivationHook']) {
    it(`refuses ${method} in setup, where each activation would add one more`, async () => {
      const { plugins, start } = createHost();
      const plugin = { name: 'tax', setup: () => plugins[method]('tax', () => {}) };
      expect(await messageOf(start(plugin))).to.match(/use api\.addAction\("(de)?activate_tax"/);
    });
  }

  it('does nothing for an active plugin', async () => {
    const { plugins, start, logging, log } = createHost();
    await start(logging('tax'));
    await plugins.activate('tax');
    expect(log).to.deep.equal(['set up tax', 'activate_tax']);
  });

  it('builds a class when it is first needed, anew for each activation', async () => {
    const { plugins, start, title } = createHost();
    let built = 0;
    class Counted extends Shout {
      number = ++built;
    }
    await start({ name: 'tax', subscribers: [Counted] });
    expect(built).to.equal(0);
    title();
    await plugins.deactivate('tax');
    await plugins.activate('tax');
    title();
    expect(built).to.equal(2);
  });

  it('refuses an unknown option', async () => {
    const { plugins } = createHost();
    plugins.register({ name: 'tax' });
    expect(await messageOf(plugins.activate('tax', { quiet: true }))).to.contain(
      'Plugins: "quiet" is not one of silent',
    );
  });

  describe('when a step fails', () => {
    const FAILING = {
      setup: { setup: throwing(boom) },
      'an async setup': { setup: () => Promise.reject(boom) },
      'reading a subscriber': {
        subscribers: [
          Shout,
          class {
            static getActions = throwing(boom);
          },
        ],
      },
      attaching: {
        subscribers: [Shout, Object.assign(new Shout(), { setEventManager: throwing(boom) })],
      },
      'the activation hook': { setup: ({ api }) => api.addAction('activate_tax', throwing(boom)) },
    };
    for (const [step, parts] of Object.entries(FAILING)) {
      const plugin = { name: 'tax', subscribers: [Shout], ...parts };

      it(`names the plugin and has the cause, if it is ${step}`, async () => {
        const error = await rejectionOf(createHost().start(plugin));
        expect(error.message).to.equal('Plugin "tax" could not be activated: Boom.');
        expect(error.cause).to.equal(boom);
      });

      it(`leaves nothing behind, even with onError, if it is ${step}`, async () => {
        const { manager, start, title, active } = createHost({ onError() {} });
        await rejectionOf(start(plugin));
        expect(title()).to.equal('');
        expect(active()).to.deep.equal([]);
        expect(manager.getSubscribers()).to.deep.equal([]);
      });
    }

    it('cleans up a setup that had finished', async () => {
      const { api, start, logging, log } = createHost();
      api.addAction('activate_tax', throwing(boom));
      await rejectionOf(start(logging('tax')));
      expect(log).to.deep.equal(['set up tax', 'clean up tax']);
    });

    it('aborts the signal of a setup that threw', async () => {
      const setup = sinon.stub().throws(boom);
      await rejectionOf(createHost().start({ name: 'tax', setup }));
      expect(setup.firstCall.args[0].signal.aborted).to.equal(true);
    });

    it('reports a failing cleanup too', async () => {
      const { api, start } = createHost();
      const stuck = new Error('Stuck.');
      api.addAction('activate_tax', throwing(boom));
      const error = await rejectionOf(start({ name: 'tax', setup: () => throwing(stuck) }));
      expect(error.message).to.equal('Plugin "tax" could not be activated: Boom. Also: Stuck.');
      expect(error.errors).to.deep.equal([boom, stuck]);
    });

    it('shows a thrown value that is not an error', async () => {
      const failed = createHost().start({ name: 'tax', setup: throwing('no rates') });
      expect(await messageOf(failed)).to.contain('it threw "no rates"');
    });

    it('can be tried again', async () => {
      const { plugins, start, title } = createHost();
      const setup = sinon.stub().onFirstCall().throws(boom);
      await rejectionOf(start({ name: 'tax', subscribers: [Shout], setup }));
      await plugins.activate('tax');
      expect(title()).to.equal('!');
    });
  });
});

describe('plugins.deactivate', () => {
  it('fires its hook, detaches, aborts the signal and cleans up, in that order', async () => {
    const { api, plugins, start, log } = createHost();
    await start({
      name: 'tax',
      subscribers: [Shout],
      setup({ api, signal }) {
        api.addAction('deactivate_tax', () => sleep(1).then(() => log.push('hook')));
        signal.addEventListener('abort', () => log.push('abort'));
        return () => sleep(1).then(() => log.push('cleanup'));
      },
    });
    api.onChange('title', () => log.push('detach'));
    await plugins.deactivate('tax');
    expect(log).to.deep.equal(['hook', 'detach', 'abort', 'cleanup']);
  });

  it('detaches in one step', async () => {
    const { api, plugins, start, title, active } = createHost();
    await start({ ...marking('tax'), subscribers: [Shout] });
    const seen = [];
    api.onChange('title', () => seen.push({ title: title(), active: active() }));
    await plugins.deactivate('tax');
    expect(seen).to.deep.equal([{ title: '', active: [] }]);
  });

  it('does nothing for an inactive plugin', async () => {
    const { api, plugins } = createHost();
    plugins.register({ name: 'tax' });
    await plugins.deactivate('tax');
    expect(api.didAction('deactivate_tax')).to.equal(0);
  });

  it('takes the other steps after a failing hook, and then rejects', async () => {
    const { api, plugins, start, logging, log, title } = createHost();
    await start({ ...logging('tax'), subscribers: [Shout] });
    api.addAction('deactivate_tax', throwing(boom));
    expect(await messageOf(plugins.deactivate('tax'))).to.equal(
      'Plugin "tax" was deactivated, but not cleanly: Boom.',
    );
    expect(title()).to.equal('');
    expect(log).to.contain('clean up tax');
  });

  it('leaves a failing hook to onError, if there is one', async () => {
    const onError = sinon.spy();
    const { api, plugins, start } = createHost({ onError });
    await start({ name: 'tax' });
    api.addAction('deactivate_tax', throwing(boom));
    await plugins.deactivate('tax');
    sinon.assert.calledOnceWithMatch(onError, boom, { hook: 'deactivate_tax' });
  });

  it('leaves the plugin off after a failing cleanup', async () => {
    const { plugins, start, active } = createHost();
    await start({ name: 'tax', setup: () => throwing(boom) });
    expect(await rejectionOf(plugins.deactivate('tax'))).to.have.property('cause', boom);
    expect(active()).to.deep.equal([]);
  });

  it('makes a run in flight skip the callbacks that it has not reached', async () => {
    const { api, plugins, start } = createHost();
    const gate = createGate();
    api.addFilter('title', () => gate.opened.then(() => 'host'));
    await start(marking('tax'));
    const run = api.applyFiltersAsync('title', '');
    await plugins.deactivate('tax');
    gate.open();
    expect(await run).to.equal('host');
  });
});

describe('plugins.unregister', () => {
  const hooks = defineHooks({ 'tax/rate': defineFilter() });

  it('forgets an inactive plugin, whose name is then free', async () => {
    const { plugins, start, title } = createHost();
    plugins.register(marking('tax', '1'));
    await plugins.unregister('tax');
    await start(marking('tax', '2'));
    expect(title()).to.equal('2');
  });

  it("forgets its definitions, and leaves others' callbacks on those hooks", async () => {
    const { api, plugins } = createHost({ hooks: defineHooks({}), strict: true });
    plugins.register({ name: 'tax', hooks });
    api.addFilter('tax/rate', () => 20);
    await plugins.unregister('tax');
    expect(() => api.applyFilters('tax/rate', 0)).to.throw('"tax/rate" is not defined');
    plugins.register({ name: 'vat', hooks });
    expect(api.applyFilters('tax/rate', 0)).to.equal(20);
  });

  it('rejects for an active plugin', async () => {
    const { plugins, start } = createHost();
    await start({ name: 'tax' });
    expect(await messageOf(plugins.unregister('tax'))).to.equal(
      'Plugin "tax": it is active. Deactivate it first.',
    );
  });

  it('takes its turn among the other calls', async () => {
    const { plugins, start } = createHost();
    await start({ name: 'tax' });
    const calls = [plugins.deactivate('tax'), plugins.unregister('tax'), plugins.activate('tax')];
    expect(await messageOf(calls[2])).to.contain('"tax" is not a registered plugin');
    expect(plugins.list()).to.deep.equal([]);
  });
});

describe('the silent option', () => {
  it('skips the hooks of a plugin and of those that go with it', async () => {
    const { plugins, logging, log } = createHost();
    plugins.register(logging('currency'));
    plugins.register(logging('tax', ['currency']));
    await plugins.activate('tax', { silent: true });
    await plugins.deactivate('currency', { silent: true, cascade: true });
    expect(log).to.deep.equal([
      'set up currency',
      'set up tax',
      'clean up tax',
      'clean up currency',
    ]);
  });
});

describe('requirements', () => {
  /** Registers logging plugins, each with its requirements. */
  function hostWith(requirements) {
    const host = createHost();
    for (const [name, requires] of Object.entries(requirements)) {
      host.plugins.register(host.logging(name, requires));
    }
    return host;
  }
  const DIAMOND = { shop: ['tax', 'cart'], tax: ['currency'], cart: ['currency'], currency: [] };

  it('are fully active before their dependent is set up', async () => {
    const { plugins, log } = hostWith({ tax: ['currency'], currency: [] });
    await plugins.activate('tax');
    expect(log).to.deep.equal([
      'set up currency',
      'activate_currency',
      'set up tax',
      'activate_tax',
    ]);
  });

  it('are each activated once', async () => {
    const { plugins, log } = hostWith(DIAMOND);
    await plugins.activate('shop', { silent: true });
    expect(log).to.deep.equal(['set up currency', 'set up tax', 'set up cart', 'set up shop']);
  });

  it('stay when their dependent goes', async () => {
    const { plugins, active } = hostWith(DIAMOND);
    await plugins.activate('tax');
    await plugins.deactivate('tax');
    expect(active()).to.deep.equal(['currency']);
  });

  it('are named if missing, before anything runs', async () => {
    const { plugins, log } = hostWith({ shop: ['cart', 'tax'], cart: [], tax: ['currency'] });
    expect(await messageOf(plugins.activate('shop'))).to.equal(
      'Plugin "shop": its requirement "tax" requires "currency", which is not registered. Register that first.',
    );
    expect(log).to.deep.equal([]);
  });

  it('are named if circular, before anything runs', async () => {
    const { plugins, log } = hostWith({ shop: ['cart', 'a'], cart: [], a: ['b'], b: ['a'] });
    expect(await messageOf(plugins.activate('shop'))).to.contain('circular: "a" > "b" > "a"');
    expect(log).to.deep.equal([]);
  });

  it('are undone if their dependent fails, except those that were active before', async () => {
    const { plugins, log, active } = hostWith(DIAMOND);
    plugins.register({ name: 'broken', requires: ['tax'], setup: throwing(boom) });
    await plugins.activate('currency');
    log.length = 0;
    await rejectionOf(plugins.activate('broken'));
    expect(log).to.deep.equal(['set up tax', 'activate_tax', 'deactivate_tax', 'clean up tax']);
    expect(active()).to.deep.equal(['currency']);
  });

  it('get the blame for their own failure', async () => {
    const { plugins, active } = hostWith({ tax: ['currency', 'rates'], currency: [] });
    plugins.register({ name: 'rates', setup: throwing(boom) });
    expect(await messageOf(plugins.activate('tax'))).to.equal(
      'Plugin "tax" could not be activated: In plugin "rates": Boom.',
    );
    expect(active()).to.deep.equal([]);
  });

  it('cannot be deactivated while they are needed', async () => {
    const { plugins, active } = hostWith(DIAMOND);
    await plugins.activate('shop');
    expect(await messageOf(plugins.deactivate('currency'))).to.equal(
      'Plugin "currency": it is required by "shop", "cart", "tax". Deactivate those first, or pass { cascade: true }.',
    );
    expect(active()).to.have.length(4);
  });

  it('go after their dependents, with cascade', async () => {
    const { plugins, log } = hostWith(DIAMOND);
    await plugins.activate('shop');
    log.length = 0;
    await plugins.deactivate('currency', { cascade: true, silent: true });
    expect(log).to.deep.equal([
      'clean up shop',
      'clean up cart',
      'clean up tax',
      'clean up currency',
    ]);
  });

  it("go even if a dependent's cleanup fails", async () => {
    const { plugins, start, active } = hostWith({ currency: [] });
    await start({ name: 'tax', requires: ['currency'], setup: () => throwing(boom) });
    expect(await messageOf(plugins.deactivate('currency', { cascade: true }))).to.contain(
      'In plugin "tax": Boom.',
    );
    expect(active()).to.deep.equal([]);
  });

  it('may form a chain that is deeper than the call stack', async () => {
    const { plugins, active } = createHost();
    plugins.register({ name: 'p0' });
    for (let n = 1; n < 15_000; n++) plugins.register({ name: `p${n}`, requires: [`p${n - 1}`] });
    await plugins.activate('p14999', { silent: true });
    expect(active()).to.have.length(15_000);
  });
});

describe('lifecycle calls', () => {
  it('run one at a time, in the order made', async () => {
    const { plugins, logging, log } = createHost();
    plugins.register({ name: 'slow', setup: () => sleep(5).then(() => void log.push('slow')) });
    plugins.register(logging('tax'));
    await Promise.all([
      plugins.activate('slow'),
      plugins.activate('tax', { silent: true }),
      plugins.replace(logging('tax')),
      plugins.deactivate('tax', { silent: true }),
    ]);
    expect(log).to.deep.equal(['slow', 'set up tax', 'set up tax', 'clean up tax', 'clean up tax']);
  });

  it('go on after one that fails', async () => {
    const { plugins, active } = createHost();
    plugins.register({ name: 'broken', setup: throwing(boom) });
    plugins.register({ name: 'tax' });
    await Promise.allSettled([plugins.activate('broken'), plugins.activate('tax')]);
    expect(active()).to.deep.equal(['tax']);
  });

  it("may be awaited by a plugin's own callback", async () => {
    const { api, plugins, start, active } = createHost();
    await start({
      name: 'trial',
      setup: ({ api }) => api.addAction('expired', () => plugins.deactivate('trial')),
    });
    await api.doActionAsync('expired');
    expect(active()).to.deep.equal([]);
  });
});

describe('the timeout on a lifecycle hook', () => {
  let clock: sinon.SinonFakeTimers;
  beforeEach(() => (clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })));
  afterEach(() => clock.restore());

  it('is for each callback, and not for all of them together', async () => {
    const { api, start, active } = createHost({ timeout: 100 });
    api.addAction('activate_tax', () => wait(70));
    api.addAction('activate_tax', () => wait(70));
    await Promise.all([start({ name: 'tax' }), clock.runAllAsync()]);
    expect(active()).to.deep.equal(['tax']);
  });

  it("aborts the callback's signal before the cleanup runs", async () => {
    const { api, start, log } = createHost({ timeout: 100 });
    api.addAction('activate_tax', () => {
      api.currentSignal()!.addEventListener('abort', () => log.push('abort'));
      return never();
    });
    const failing = rejectionOf(start({ name: 'tax', setup: () => () => log.push('cleanup') }));
    await Promise.all([failing, clock.runAllAsync()]);
    expect(log).to.deep.equal(['abort', 'cleanup']);
  });

  it('goes to onError at deactivation, and the next callback is still awaited', async () => {
    const onError = sinon.spy();
    const { api, plugins, start, log } = createHost({ timeout: 100, onError });
    await start({ name: 'tax', setup: () => () => log.push('cleanup') });
    api.addAction('deactivate_tax', never);
    api.addAction('deactivate_tax', () => wait(20).then(() => log.push('stored as off')));

    await Promise.all([plugins.deactivate('tax'), clock.runAllAsync()]);

    sinon.assert.calledOnce(onError);
    expect(log).to.deep.equal(['stored as off', 'cleanup']);
  });
});
