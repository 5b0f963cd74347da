import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI, Plugins } from '../../../src/index.ts';
import { inspect, type Inspector } from '../../../src/inspect/index.ts';
import { hang, pendingPromise, useClock } from '../support.ts';

describe('summary()', () => {
  let api: PluginAPI;
  let inspector: Inspector;
  let tick: (ms: number) => void;
  beforeEach(() => {
    tick = useClock();
    api = new PluginAPI({ onError() {} });
    inspector = inspect(api, { maxRuns: 10 });
  });
  afterEach(() => sinon.restore());

  async function activate(name: string, addHooks: (api: PluginAPI) => unknown) {
    const plugins = new Plugins(api);
    plugins.register({ name, setup: (context) => void addHooks(context.api) });
    await plugins.activate(name, { silent: true });
    return plugins;
  }

  it('has a row for each plugin, the slowest first', async () => {
    await activate('seo', (api) =>
      api.addAction('save', () => {
        tick(1);
        api.doAction('purge');
      }),
    );
    await activate('cache', (api) =>
      api.addAction('purge', () => {
        tick(5);
        throw new Error('offline');
      }),
    );
    api.addAction('save', () => tick(100));
    api.doAction('save');
    expect(inspector.summary().plugins).to.deep.equal([
      { plugin: 'cache', calls: 1, errors: 1, ownTime: 5, totalTime: 5 },
      { plugin: 'seo', calls: 1, errors: 0, ownTime: 1, totalTime: 6 },
    ]);
  });

  it('survives JSON whole', async () => {
    await activate('seo', (api) => api.addAction('save', () => {}));
    api.doAction('save');
    const { callbacks, plugins } = JSON.parse(JSON.stringify(inspector.summary()));
    expect(plugins).to.have.length(1);
    expect(callbacks[0]).to.include.keys('priority', 'plugin', 'addedAt');
  });

  it('counts a call that is not over only once, however often it is asked', () => {
    api.addAction('stuck', hang);
    void api.doActionAsync('stuck');
    tick(5);
    inspector.summary();
    tick(5);
    expect(inspector.summary().callbacks[0]).to.include({ calls: 1, totalTime: 10 });
  });

  it('counts a once callback for its plugin', async () => {
    await activate('seo', (api) => api.addAction('save', () => {}, { once: true }));
    api.doAction('save');
    expect(inspector.summary().plugins[0]).to.include({ plugin: 'seo', calls: 1 });
  });

  it('counts a call for its plugin, though that was deactivated meanwhile', async () => {
    const plugins = await activate('seo', (api) =>
      api.addAction('save', () => plugins.deactivate('seo')),
    );
    await api.doActionAsync('save');
    expect(inspector.summary().plugins[0]).to.include({ plugin: 'seo', calls: 1 });
  });

  it('tells callbacks of the same name apart', async () => {
    api.addAction('save', () => tick(2), 5);
    await activate('seo', (api) => api.addAction('save', () => tick(1)));
    api.doAction('save');
    const [first, second] = inspector.summary().callbacks;
    expect(first).to.include({ priority: 5, plugin: undefined });
    expect(second).to.include({ priority: 10, plugin: 'seo' });
    expect(first!.addedAt).to.match(/summary\.spec\.ts:\d+:\d+$/);
    expect(second!.addedAt).not.to.equal(first!.addedAt);
  });

  it('counts the time so far of a callback that never settles', () => {
    api.addAction('quick', () => tick(1));
    api.addAction('stuck', hang);
    api.doAction('quick');
    void api.doActionAsync('stuck');
    tick(50);
    expect(inspector.summary().hooks[0]).to.deep.equal({
      hook: 'stuck',
      runs: 1,
      calls: 1,
      ownTime: 50,
      totalTime: 50,
    });
  });

  it('does not blame a callback for waiting on a hook that never settles', () => {
    api.addAction('stuck', hang);
    api.addAction('outer', () => api.doActionAsync('stuck'));
    void api.doActionAsync('outer');
    tick(50);
    expect(inspector.summary().callbacks[1]).to.include({
      hook: 'outer',
      ownTime: 0,
      totalTime: 50,
    });
  });

  it('counts no time after stop()', () => {
    api.addAction('stuck', hang);
    void api.doActionAsync('stuck');
    tick(5);
    inspector.stop();
    tick(50);
    expect(inspector.summary().callbacks[0]!.totalTime).to.equal(5);
  });

  it('takes hooks that ran side by side from own time only once', async () => {
    const { promise, resolve } = pendingPromise();
    api.addAction('inner', () => promise);
    api.addAction('outer', async () => {
      tick(3);
      await Promise.all([api.doActionAsync('inner'), api.doActionAsync('inner')]);
    });
    const run = api.doActionAsync('outer');
    tick(10);
    resolve();
    await run;
    expect(inspector.summary().callbacks[1]).to.include({ hook: 'outer', ownTime: 3 });
  });

  it('is exact for more overlapping calls than it has room for', async () => {
    const { promise, resolve } = pendingPromise();
    api.addAction('job', () => promise);
    const runs = Array.from({ length: 1500 }, () => api.doActionAsync('job'));
    tick(2);
    resolve();
    await Promise.all(runs);
    expect(inspector.summary().callbacks[0]).to.include({ calls: 1500, totalTime: 3000 });
  });
});
