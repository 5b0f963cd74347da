import { expect } from 'chai';
import sinon from 'sinon';
import { defineAction, defineHooks } from '../../src/index.ts';
import { heat, isCollected, messageOf, sleep } from '../support/helpers.ts';
import { createGate, createHost, marking, never, throwing } from '../support/plugin-host.ts';

describe("the plugins' timeout", () => {
  let clock: sinon.SinonFakeTimers;
  beforeEach(() => (clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })));
  afterEach(() => sinon.restore());

  /** The message that the call rejects with once every timer has run. */
  async function messageInTheEnd(call) {
    const [message] = await Promise.all([messageOf(call), clock.runAllAsync()]);
    return message;
  }

  it('gives setup ten seconds by default', async () => {
    expect(await messageInTheEnd(createHost().start({ name: 'tax', setup: never }))).to.contain(
      'The setup of plugin "tax" timed out after 10000 ms',
    );
  });

  it('limits the cleanup', async () => {
    const { plugins, start } = createHost({ timeout: 50 });
    await start({ name: 'tax', setup: () => never });
    expect(await messageInTheEnd(plugins.deactivate('tax'))).to.contain(
      'The cleanup of plugin "tax" timed out after 50 ms',
    );
  });

  it('limits the activation hook, even with onError', async () => {
    const { api, start, active } = createHost({ timeout: 50, onError() {} });
    api.addAction('activate_tax', never);
    expect(await messageInTheEnd(start({ name: 'tax' }))).to.match(
      /never on "activate_tax": took longer than 50 ms.* the timeout option of Plugins/,
    );
    expect(active()).to.deep.equal([]);
  });

  it("yields to the timeout in the hook's definition", async () => {
    const hooks = defineHooks({ 'activate_*': defineAction({ timeout: 20 }) });
    const { api, start } = createHost({ hooks });
    api.addAction('activate_tax', never);
    expect(await messageInTheEnd(start({ name: 'tax' }))).to.contain('took longer than 20 ms');
  });

  it('limits the deactivation hook', async () => {
    const { api, plugins, start, active } = createHost({ timeout: 50 });
    api.addAction('deactivate_tax', never);
    await start({ name: 'tax' });
    expect(await messageInTheEnd(plugins.deactivate('tax'))).to.contain('longer than 50 ms');
    expect(active()).to.deep.equal([]);
  });

  it('is not blamed for the timeout of a hook that setup fires', async () => {
    const { api, start } = createHost({
      hooks: defineHooks({ init: defineAction({ timeout: 5 }) }),
    });
    api.addAction('init', never);
    const plugin = { name: 'tax', setup: () => api.doActionAsync('init') };
    expect(await messageInTheEnd(start(plugin))).to.match(/took longer than 5 ms(?!.*Plugins)/);
  });

  it('keeps a hung plugin from blocking the next', async () => {
    const { plugins, active } = createHost();
    plugins.register({ name: 'hung', setup: never });
    plugins.register({ name: 'tax' });
    await Promise.all([messageInTheEnd(plugins.activate('hung')), plugins.activate('tax')]);
    expect(active()).to.deep.equal(['tax']);
  });

  it('points a setup that awaits activate to "requires"', async () => {
    const { plugins, start } = createHost();
    plugins.register({ name: 'currency' });
    const plugin = { name: 'tax', setup: () => plugins.activate('currency') };
    expect(await messageInTheEnd(start(plugin))).to.contain(
      'it is waiting for itself: list the other plugin under "requires"',
    );
  });

  it('leaves no timer behind', async () => {
    const { plugins, start, logging } = createHost();
    await start(logging('tax'));
    await plugins.deactivate('tax');
    expect(clock.countTimers()).to.equal(0);
  });

  describe('for a setup that finishes too late', () => {
    /** Has a setup time out, and only then do the rest. */
    async function finishLate(rest) {
      const host = createHost();
      const gate = createGate();
      const setup = (context) => gate.opened.then(() => rest(context));
      await messageInTheEnd(host.start({ name: 'tax', setup }));
      gate.open();
      await sleep(0);
      return host;
    }

    it('has aborted its signal', async () => {
      const rest = sinon.spy();
      await finishLate(rest);
      expect(rest.firstCall.args[0].signal.aborted).to.equal(true);
    });

    it('ignores what it adds', async () => {
      const { title } = await finishLate(({ api, registry }) => {
        api.addFilter('title', () => 'api');
        registry.addFilter('title', () => 'registry');
        registry.parse({ filter__title: () => 'subscriber' });
        registry.register();
      });
      expect(title()).to.equal('');
    });

    it('runs its cleanup', async () => {
      const cleanup = sinon.spy();
      await finishLate(() => cleanup);
      sinon.assert.calledOnce(cleanup);
    });

    it('logs the failure of that cleanup, which has no caller', async () => {
      const logged = sinon.stub(console, 'error');
      const boom = new Error('Boom.');
      await finishLate(() => throwing(boom));
      sinon.assert.calledOnceWithExactly(
        logged,
        '%s',
        'Plugin "tax": its late cleanup failed.',
        boom,
      );
    });

    it('leaves a later activation alone', async () => {
      const { plugins, start, title } = createHost();
      const gate = createGate();
      const setup = sinon.stub().callsFake(marking('tax').setup);
      setup.onFirstCall().returns(gate.opened);
      await messageInTheEnd(start({ name: 'tax', setup }));
      await plugins.activate('tax');
      gate.open();
      await sleep(0);
      expect(title()).to.equal('tax');
    });
  });
});

describe("a plugin's memory", () => {
  /** A plugin that uses every way to add something, and tells of the objects that it makes. */
  function createPlugin(made = (_object) => {}) {
    class Tax {
      constructor() {
        made(this);
      }
      filter__title(title) {
        return title;
      }
    }
    return {
      name: 'tax',
      subscribers: [Tax],
      setup({ api, registry, signal }) {
        const rates = { current: 20 };
        api.addFilter('title', (title) => title + rates.current, { id: 'rate', after: 'other' });
        api.onChange('title', () => rates.current++);
        api.intercept((_call, next) => rates.current && next());
        registry.addAction('init', () => rates.current++, { signal });
        [rates, api, registry].forEach(made);
        return () => rates.current--;
      },
    };
  }

  it('is freed when it is deactivated', async () => {
    const { plugins, start, title } = createHost();
    const references = [];
    await start(
      marking('other'),
      createPlugin((object) => references.push(new WeakRef(object))),
    );
    title();
    await plugins.deactivate('tax');
    expect(references).to.have.length(4);
    for (const reference of references) expect(await isCollected(reference)).to.equal(true);
    expect(title()).to.equal('other');
  });

  it('is freed when it is deactivated after its hook has become hot', async () => {
    const { plugins, start, title } = createHost();
    let reference;
    class Tax {
      constructor() {
        reference = new WeakRef(this);
      }
      filter__title(title) {
        return title;
      }
    }
    await start(marking('other'), { name: 'tax', subscribers: [Tax] });
    heat(title);
    await plugins.deactivate('tax');
    expect(await isCollected(reference)).to.equal(true);
    expect(title()).to.equal('other');
  });

  it('does not hold a closure that the host has removed', async () => {
    const { api, start, active } = createHost();
    await start(marking('tax'));
    const reference = new WeakRef(api.getCallbacks('title')[0].callback);
    api.removeFilter('title', reference.deref());
    expect(await isCollected(reference)).to.equal(true);
    expect(active()).to.deep.equal(['tax']);
  });

  it('is not held by a run that never settles, once it is replaced', async () => {
    const { api, plugins, start } = createHost({ timeout: 1 });
    const references = [];
    api.addFilter('title', never, 5);
    await start(createPlugin((object) => references.push(new WeakRef(object))));
    void api.applyFiltersAsync('title', '');
    await plugins.replace(marking('tax', '2'));
    for (const reference of references) expect(await isCollected(reference)).to.equal(true);
  });

  it('is freed, with its classes, when it is replaced', async () => {
    const { plugins, title } = createHost();
    const reference = new WeakRef(createPlugin());
    const Class = new WeakRef(reference.deref().subscribers[0]);
    plugins.register(reference.deref());
    await plugins.activate('tax');
    title();
    await plugins.replace(marking('tax', '2'));
    expect(await isCollected(reference)).to.equal(true);
    expect(await isCollected(Class)).to.equal(true);
    expect(title()).to.equal('2');
  });
});
