import { expect } from 'chai';
import sinon from 'sinon';
import { defineAsyncFilter, defineFilter, defineHooks } from '../../src/index.ts';
import { heat, isCollected, sleep } from '../support/helpers.ts';
import { createGate, createHost, marking, never, throwing } from '../support/plugin-host.ts';

describe('an upgrade with a run in flight', () => {
  let host: ReturnType<typeof createHost>;
  let gate: ReturnType<typeof createGate>;
  const wait = (title) => gate.opened.then(() => title);
  const fire = () => host.api.applyFiltersAsync('title', '');

  /** A version that logs its callback, the abort of its signal and its cleanup. */
  const tax = (version, priority = 20) => ({
    name: 'tax',
    setup({ api, signal }) {
      api.addFilter(
        'title',
        (title) => host.log.push(`call ${version}`) && title + version,
        priority,
      );
      signal.addEventListener('abort', () => host.log.push(`abort ${version}`));
      return () => host.log.push(`clean up ${version}`);
    },
  });

  /** Lets the runs go on. Gives their results once what waited for them has happened too. */
  async function finish(...runs) {
    gate.open();
    const results = await Promise.all(runs);
    await sleep(0);
    return results;
  }

  beforeEach(() => {
    host = createHost();
    gate = createGate();
    host.api.addFilter('title', wait);
  });
  afterEach(() => sinon.restore());

  // The run waits at priority 10.
  for (const [before, after] of [
    [5, 5],
    [5, 20],
    [10, 10],
    [20, 5],
    [20, 30],
  ]) {
    it(`lets it finish with the old version, when the priority goes from ${before} to ${after}`, async () => {
      await host.start(tax('1', before));
      const run = fire();
      await sleep(0);
      await host.plugins.replace(tax('2', after));
      expect(await finish(run)).to.deep.equal(['1']);
    });
  }

  it('gives each run the version that it began with', async () => {
    await host.start(tax('1'));
    const first = fire();
    await host.plugins.replace(tax('2'));
    const second = fire();
    await host.plugins.replace(tax('3'));
    expect(await finish(first, second, fire())).to.deep.equal(['1', '2', '3']);
  });

  it('ends the old version after its last run', async () => {
    await host.start(tax('1'));
    const runs = [fire(), fire()];
    await host.plugins.replace(tax('2'));
    await finish(...runs);
    expect(host.log).to.deep.equal(['call 1', 'call 1', 'abort 1', 'clean up 1']);
  });

  it('waits for a run of a hot hook', async () => {
    await host.start(tax('1'));
    gate.open();
    heat(fire);
    await sleep(0);
    gate = createGate();
    host.log.length = 0;
    const run = fire();
    await host.plugins.replace(tax('2'));
    await finish(run);
    expect(host.log).to.deep.equal(['call 1', 'abort 1', 'clean up 1']);
  });

  it('waits for a run whose hook has changed since it began', async () => {
    host.api.addFilter('title', (title) => title, { priority: 1, once: true });
    await host.start(tax('1'));
    const run = fire();
    await sleep(0);
    await host.plugins.replace(tax('2'));
    await finish(run);
    expect(host.log).to.deep.equal(['call 1', 'abort 1', 'clean up 1']);
  });

  it('waits for a run that has come upon the plugin on its way', async () => {
    const { api, plugins, start, log } = host;
    const early = createGate();
    api.addAction('save', () => early.opened, 5);
    const run = api.doActionAsync('save');
    await start({
      name: 'tax',
      setup({ api }) {
        api.addAction('save', () => gate.opened.then(() => log.push('saved')));
        return () => log.push('clean up');
      },
    });
    early.open();
    await sleep(0);
    await plugins.replace({ name: 'tax' });
    await finish(run);
    expect(log).to.deep.equal(['saved', 'clean up']);
  });

  it("waits for a run that has the old version's interceptor", async () => {
    const wrapping = (version) => ({
      name: 'tax',
      setup({ api }) {
        api.intercept(async (_call, next) => (await next()) + version);
        return () => host.log.push(`clean up ${version}`);
      },
    });
    await host.start(marking('a'), wrapping('1'));
    const run = fire();
    await host.plugins.replace(wrapping('2'));
    expect(host.log).to.deep.equal([]);
    expect(await finish(run)).to.deep.equal(['1a1']);
  });

  it('waits for a run that is still on all', async () => {
    await host.start(tax('1'));
    host.api.addAction('all', () => gate.opened);
    const run = fire();
    await host.plugins.replace(tax('2'));
    await finish(run);
    expect(host.log).to.deep.equal(['call 1', 'abort 1', 'clean up 1']);
  });

  it('does not wait for a run that does not use the plugin', async () => {
    host.api.addAction('unrelated', never);
    await host.start(tax('1'));
    void host.api.doActionAsync('unrelated');
    await host.plugins.replace(tax('2'));
    expect(host.log).to.deep.equal(['abort 1', 'clean up 1']);
  });

  it("does not keep a version for the sake of an earlier one's run", async () => {
    await host.start(tax('1'));
    const run = fire();
    await host.plugins.replace(tax('2'));
    await host.plugins.replace(tax('3'));
    expect(host.log).to.deep.equal(['abort 2', 'clean up 2']);
    await finish(run);
  });

  it('ends the old version at the timeout, if a run hangs', async () => {
    const clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    await host.start(tax('1'));
    void fire();
    await host.plugins.replace(tax('2'));
    await clock.tickAsync(10_000);
    expect(host.log).to.deep.equal(['abort 1', 'clean up 1']);
  });

  it('ends the old version when the plugin is deactivated, and the run then skips it', async () => {
    await host.start(tax('1'));
    const run = fire();
    await host.plugins.replace(tax('2'));
    await host.plugins.deactivate('tax');
    expect(host.log).to.deep.equal(['abort 2', 'clean up 2', 'abort 1', 'clean up 1']);
    expect(await finish(run)).to.deep.equal(['']);
  });

  it('logs the failure of the late cleanup', async () => {
    const logged = sinon.stub(console, 'error');
    const boom = new Error('Boom.');
    await host.start({
      name: 'tax',
      subscribers: [{ filter__title: wait }],
      setup: () => throwing(boom),
    });
    const run = fire();
    await host.plugins.replace(tax('2'));
    await finish(run);
    sinon.assert.calledOnceWithMatch(logged, '%s', 'Plugin "tax": its late cleanup failed', boom);
  });

  it('lets it see removals, but no additions', async () => {
    await host.start(tax('1'), marking('gone', 'gone', { priority: 30 }));
    const run = fire();
    await host.plugins.replace(tax('2'));
    await host.plugins.deactivate('gone');
    host.api.addFilter('title', (title) => `${title}new`, 40);
    expect(await finish(run)).to.deep.equal(['1']);
  });

  it('leaves it the definition that it began with', async () => {
    const allowing = (version) => ({
      ...tax(version),
      hooks: defineHooks({
        title: defineAsyncFilter({ schema: (title) => ['', version].includes(title) }),
      }),
    });
    await host.start(allowing('1'));
    const run = fire();
    await host.plugins.replace(allowing('2'));
    expect(await finish(run, fire())).to.deep.equal(['1', '2']);
  });

  it('keeps a hook that the new version drops, until the old one has ended', async () => {
    const hooks = defineHooks({ title: defineAsyncFilter() });
    const { api, plugins, start } = createHost({ hooks, strict: true });
    api.addFilter('title', wait);
    await start({
      name: 'tax',
      hooks: defineHooks({ 'tax/label': defineFilter() }),
      setup: ({ api }) => api.addFilter('title', () => api.applyFilters('tax/label', 'VAT')),
    });
    const run = api.applyFiltersAsync('title', '');
    await plugins.replace({ name: 'tax' });
    expect(await finish(run)).to.deep.equal(['VAT']);
    expect(() => api.applyFilters('tax/label', '')).to.throw('is not defined');
  });
});

describe('a run that never settles', () => {
  it('can be collected, with its arguments', async () => {
    const { api, start } = createHost();
    await start({ name: 'tax', setup: ({ api }) => api.addAction('save', never) });
    const order = new WeakRef({});
    void api.doActionAsync('save', order.deref());
    expect(await isCollected(order)).to.equal(true);
  });
});

describe("a replaced version's shortcode", () => {
  it('finishes its call before the cleanup', async () => {
    const { plugins, shortcodes, start } = createHost();
    const { opened, open } = createGate();
    const cleanup = sinon.spy();
    class Card {
      static getShortcodes = () => ({ card: 'render' });
      render() {
        return opened.then(() => (cleanup.called ? 'closed' : 'open'));
      }
    }
    await start({ name: 'cards', subscribers: [Card], setup: () => cleanup });
    const text = shortcodes.doShortcodeAsync('[card]');
    await plugins.replace({ name: 'cards' });
    open();
    expect(await text).to.equal('open');
  });
});
