import { expect } from 'chai';
import sinon from 'sinon';
import {
  deferCalls,
  defineFilter,
  defineHooks,
  EventManager,
  PluginAPI,
  Plugins,
} from '../../src/index.ts';
import { inspect } from '../../src/inspect/index.ts';
import { messageOf } from '../support/helpers.ts';
import { createGate, createHost, marking, throwing } from '../support/plugin-host.ts';

const shout = (title) => `${title}!`;

/** A host with an active plugin, and what that plugin's setup was given. */
async function hostWithPlugin(setup = (_context) => {}) {
  const host = createHost();
  const spy = sinon.spy(setup);
  await host.start({ name: 'tax', setup: spy });
  const { api: scoped, registry } = spy.firstCall.args[0];
  return { ...host, scoped, registry };
}

describe('the api that setup gets', () => {
  it("fires the host's hooks", async () => {
    const { api, scoped } = await hostWithPlugin();
    api.addFilter('title', shout);
    expect(scoped.applyFilters('title', 'a')).to.equal('a!');
    expect(api.didFilter('title')).to.equal(1);
  });

  it('passes the priority and the number of arguments on', async () => {
    const { api } = await hostWithPlugin(({ api }) => api.addAction('save', shout, 5, 2));
    expect(api.getCallbacks('save')[0]).to.include({ priority: 5, acceptedArgs: 2, plugin: 'tax' });
  });

  it("takes one id on two hooks, as the host's does", async () => {
    const { api, start } = createHost();
    await start({
      name: 'tax',
      setup({ api }) {
        api.addFilter('title', () => 'With tax', { id: 'tax' });
        api.addFilter('price', () => 120, { id: 'tax' });
      },
    });
    expect(api.hasFilter('price', '@tax')).to.equal(10);
  });

  it('refuses a bad callback at once', async () => {
    const { scoped } = await hostWithPlugin();
    expect(() => scoped.addFilter('title', 'shout')).to.throw(TypeError, 'callback must be');
  });

  it('refuses an id without its @ in a removal', async () => {
    const { scoped } = await hostWithPlugin();
    expect(() => scoped.removeFilter('title', 'shout')).to.throw(TypeError, 'put an @ first');
  });

  it('refuses a bad interceptor at once', async () => {
    const { scoped } = await hostWithPlugin();
    expect(() => scoped.intercept(null)).to.throw('interceptor must be a function');
  });

  it('attaches a later callback at once, until the plugin goes', async () => {
    const { plugins, scoped, title } = await hostWithPlugin();
    scoped.addFilter('title', shout);
    expect(title()).to.equal('!');
    await plugins.deactivate('tax');
    expect(title()).to.equal('');
  });

  it('gives the plugin the subscribers of a manager that is made on it', async () => {
    const { api, plugins } = await hostWithPlugin(({ api }) => {
      new EventManager(api).addSubscriber({ filter__title: shout });
    });
    expect(api.getCallbacks('title')[0].plugin).to.equal('tax');
    await plugins.deactivate('tax');
    expect(api.hasFilter('title')).to.equal(false);
  });

  it("removes the plugin's callback for good", async () => {
    const { scoped, registry, title } = await hostWithPlugin();
    scoped.addFilter('title', shout);
    expect(scoped.removeFilter('title', shout)).to.equal(true);
    registry.register();
    expect(title()).to.equal('');
  });

  it('removes a callback that is not attached yet, which the inspector takes for no mistake', async () => {
    const { api, start, title } = createHost();
    const inspector = inspect(api);
    await start({
      name: 'tax',
      setup({ api }) {
        api.addFilter('title', shout);
        api.removeFilter('title', shout);
      },
    });
    expect(title()).to.equal('');
    expect(inspector.problems()).to.deep.equal([]);
  });

  it('has an interceptor only while the plugin is active', async () => {
    const { plugins, start, title } = createHost();
    let duringSetup;
    await start(marking('a'), {
      name: 'loud',
      setup({ api }) {
        api.intercept((_call, next) => shout(next()));
        duringSetup = title();
      },
    });
    expect(duringSetup).to.equal('a');
    expect(title()).to.equal('a!');
    await plugins.deactivate('loud');
    expect(title()).to.equal('a');
  });

  it('never has the interceptors of two versions at once', async () => {
    const { api, plugins, start, title } = createHost();
    const seen = new Set();
    const loud = {
      name: 'loud',
      setup({ api }) {
        api.intercept((_call, next) => shout(next()));
        api.addAction('init', () => {});
        seen.add(title());
      },
    };
    await start(marking('a'), loud);
    seen.clear();
    api.onChange('init', () => seen.add(title()));
    await plugins.replace(loud);
    expect([...seen]).to.deep.equal(['a!']);
  });

  it('keeps its interceptor in the order registered, through a toggle and an upgrade', async () => {
    const { plugins, start, title } = createHost();
    const wrapping = (name) => ({
      name,
      setup: ({ api }) => void api.intercept((_call, next) => `${name}(${next()})`),
    });
    await start(marking('x'), wrapping('a'), wrapping('b'));
    await plugins.deactivate('a');
    await plugins.activate('a');
    await plugins.replace(wrapping('a'));
    expect(title()).to.equal('a(b(x))');
  });

  for (const fire of ['applyFilters', 'applyFiltersAsync']) {
    async function pluginToBlame(interceptor, callback) {
      const onError = sinon.spy();
      const { api, start } = createHost({ onError });
      await start(
        { name: 'tax', setup: ({ api }) => api.addFilter('title', callback) },
        { name: 'timer', setup: ({ api }) => void api.intercept(interceptor) },
      );
      await api[fire]('title', '');
      return onError.firstCall.args[1].plugin;
    }
    const fail = throwing(new Error('Boom.'));

    it(`gets the blame for its interceptor's own error, under ${fire}`, async () => {
      expect(await pluginToBlame((_call, next) => fail(next()), shout)).to.equal('timer');
    });

    it(`gets no blame for an error that its interceptor passes on, under ${fire}`, async () => {
      expect(await pluginToBlame((_call, next) => next(), fail)).to.equal('tax');
    });
  }

  it("logs the failure of a change listener, with the plugin's name", async () => {
    const boom = new Error('Boom.');
    const { api, scoped } = await hostWithPlugin();
    const logged = sinon.stub(console, 'error');
    scoped.onChange('title', throwing(boom));
    api.addFilter('title', shout);
    logged.restore();
    sinon.assert.calledOnceWithMatch(logged, '%s', 'Plugin "tax" on "title"', boom);
  });

  it('owns the calls that are deferred through it', async () => {
    const target = { _save: sinon.spy() };
    const { api, plugins } = await hostWithPlugin(({ api }) => deferCalls(target, api).save());
    api.doAction('init');
    await plugins.deactivate('tax');
    api.doAction('init');
    sinon.assert.calledOnce(target._save);
  });

  it('loses a callback with the plugin, even if the host has moved that', async () => {
    const { api, plugins, title } = await hostWithPlugin(({ api }) =>
      api.addFilter('title', shout),
    );
    api.removeFilter('title', shout);
    api.addFilter('title', shout, 99);
    await plugins.deactivate('tax');
    expect(title()).to.equal('');
  });

  it('lets an interceptor be stopped earlier', async () => {
    const { api, scoped, title } = await hostWithPlugin();
    api.addFilter('title', shout);
    const stop = scoped.intercept(() => 'intercepted');
    stop();
    expect(title()).to.equal('!');
  });

  it('has a change listener until the plugin goes', async () => {
    const listener = sinon.spy();
    const { api, plugins } = await hostWithPlugin(
      ({ api }) => void api.onChange('title', listener),
    );
    api.addFilter('title', shout);
    await plugins.deactivate('tax');
    api.removeFilter('title', shout);
    sinon.assert.calledOnce(listener);
  });

  const CHANGES = {
    addFilter: (api) => api.addFilter('title', () => 'changed'),
    addAction: (api) => api.addAction('title', () => 'changed'),
    removeFilter: (api) => api.removeFilter('title', shout),
    removeAction: (api) => api.removeAction('title', shout),
    removeAllFilters: (api) => api.removeAllFilters('title'),
    removeAllActions: (api) => api.removeAllActions('title'),
    intercept: (api) => api.intercept(() => 'changed'),
  };
  for (const [method, change] of Object.entries(CHANGES)) {
    it(`ignores ${method} once the plugin has gone, even if it is back`, async () => {
      const { api, plugins, scoped, title } = await hostWithPlugin();
      api.addFilter('title', shout);
      await plugins.deactivate('tax');
      await plugins.activate('tax');
      change(scoped);
      expect(title()).to.equal('!');
    });
  }
});

describe("a plugin's subscriber that unhooks its own method, and hooks it again", () => {
  for (const through of ["the host's api", "setup's api"]) {
    for (const form of ['an instance', 'a class']) {
      /** A host whose plugin has saved a post once. */
      async function hostAfterSave() {
        const host = createHost();
        let { api } = host;
        class Posts {
          static getActions() {
            return { save_post: 'save' };
          }
          save() {
            host.log.push('posts');
            api.removeAction('save_post', [this, 'save']);
            if (host.log.length === 1) api.doAction('save_post');
            api.addAction('save_post', [this, 'save']);
          }
        }
        const subscriber = form === 'a class' ? Posts : new Posts();
        const setup = (context) => (api = through === "setup's api" ? context.api : api);
        await host.start({ name: 'posts', subscribers: [subscriber], setup });
        host.api.doAction('save_post');
        return { ...host, subscriber };
      }

      describe(`as ${form}, through ${through}`, () => {
        it('does not call itself', async () => {
          expect((await hostAfterSave()).log).to.deep.equal(['posts']);
        });

        it("is still the plugin's", async () => {
          const { api, subscriber } = await hostAfterSave();
          expect(api.getCallbacks('save_post')).to.have.length(1);
          expect(api.getCallbacks('save_post')[0]).to.include({ plugin: 'posts', subscriber });
        });

        it('keeps its place before later callbacks', async () => {
          const { api } = await hostAfterSave();
          api.addAction('save_post', shout);
          api.doAction('save_post');
          expect(api.getCallbacks('save_post')[0].name).to.equal('Posts.save');
        });

        it('goes with the plugin', async () => {
          const { api, plugins } = await hostAfterSave();
          await plugins.deactivate('posts');
          expect(api.hasAction('save_post')).to.equal(false);
        });

        it('goes with the old version', async () => {
          const { api, plugins } = await hostAfterSave();
          await plugins.replace({ name: 'posts' });
          expect(api.hasAction('save_post')).to.equal(false);
        });
      });
    }
  }

  it("does not come back through setup's api, if the plugin has gone meanwhile", async () => {
    const gate = createGate();
    class Posts {
      async action__save_post() {
        scoped.removeAction('save_post', [this, 'action__save_post']);
        await gate.opened;
        scoped.addAction('save_post', [this, 'action__save_post']);
      }
    }
    const { api, plugins, scoped } = await hostWithPlugin(({ registry }) => registry.parse(Posts));
    const run = api.doActionAsync('save_post');
    await plugins.deactivate('tax');
    gate.open();
    await run;
    expect(api.hasAction('save_post')).to.equal(false);
  });
});

describe('a plugin', () => {
  it('removes, with removeAllFilters in setup, what it has added so far', async () => {
    const { title } = await hostWithPlugin(({ api }) => {
      api.addFilter('title', shout);
      api.removeAllFilters('title');
    });
    expect(title()).to.equal('');
  });

  it('can use the methods of a subclass that has private state', async () => {
    class Counting extends PluginAPI {
      #count = 0;
      next() {
        return ++this.#count;
      }
    }
    const host = new Counting();
    const plugins = new Plugins(host);
    plugins.register({ name: 'tax', setup: ({ api }) => (api as Counting).next() });
    await plugins.activate('tax');
    expect(host.next()).to.equal(2);
  });

  it('cannot block the other plugins with an interceptor that hangs', async () => {
    const { plugins, active } = createHost({ timeout: 5 });
    plugins.register({
      name: 'limiter',
      setup({ api }) {
        api.addAction('activate_limiter', () => {});
        api.intercept(() => new Promise(() => {}));
      },
    });
    expect(await messageOf(plugins.activate('limiter'))).to.contain('took longer than 5 ms');
    expect(active()).to.deep.equal([]);
  });

  it("cannot break the library's own hooks with a pattern", async () => {
    const { start, active } = createHost();
    await start({ name: 'greedy', hooks: defineHooks({ '*': defineFilter() }) });
    expect(active()).to.deep.equal(['greedy']);
  });

  it("does not take another plugin's callback away with its own once", async () => {
    const { start, plugins, title } = createHost();
    await start(
      { name: 'a', setup: ({ api }) => api.addFilter('title', shout) },
      { name: 'b', setup: ({ api }) => api.addFilter('title', shout, { once: true }) },
    );
    await plugins.deactivate('b');
    title();
    expect(title()).to.equal('!');
  });

  it("is refused a second factory for another plugin's class", async () => {
    class Fee {
      filter__price() {}
    }
    const withFactory = (name) => ({
      name,
      setup: ({ registry }) => registry.parse(Fee, { factory: () => new Fee() }),
    });
    const starting = createHost().start(withFactory('a'), withFactory('b'));
    expect(await messageOf(starting)).to.contain('Fee: it is already added with another factory');
  });
});
