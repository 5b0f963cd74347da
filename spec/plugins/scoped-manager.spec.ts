import { expect } from 'chai';
import sinon from 'sinon';
import { AutoSubscriber, Plugins, Registry, Shortcode } from '../../src/index.ts';
import { inspect } from '../../src/inspect/index.ts';
import { isCollected, messageOf } from '../support/helpers.ts';
import { createHost } from '../support/plugin-host.ts';

class Tax {
  filter__title(title) {
    return `${title}tax`;
  }
  filter__price() {
    return 120;
  }
}

class Aware extends Tax {
  manager;
  setEventManager(manager) {
    this.manager = manager;
  }
}

/** A host with an active plugin, whose manager is `own`. */
async function hostWithPlugin(subscribers = []) {
  const host = createHost();
  const setup = sinon.spy();
  await host.start({ name: 'own', subscribers, setup });
  return { ...host, setup, own: setup.firstCall.args[0].eventManager };
}

describe("a plugin's manager", () => {
  it("is what its subscribers get, and has the plugin's api", async () => {
    const aware = new Aware();
    const { own, setup } = await hostWithPlugin([aware]);
    expect(aware.manager).to.equal(own);
    expect(own.api).to.equal(setup.firstCall.args[0].api);
  });

  it('is new at each activation', async () => {
    const aware = new Aware();
    const { plugins, setup } = await hostWithPlugin([aware]);
    await plugins.deactivate('own');
    await plugins.activate('own');
    expect(aware.manager).to.equal(setup.secondCall.args[0].eventManager);
  });

  class Auto extends AutoSubscriber {
    filter__title() {
      return 'tax';
    }
  }
  const ADDS = {
    addSubscriber: (own) => own.addSubscriber(Tax),
    addLazySubscriber: (own) =>
      own.addLazySubscriber(
        () => Tax,
        [{ kind: 'filter', hook: 'title', method: 'filter__title' }],
      ),
    'its api': (own) => own.api.addFilter('title', () => 'tax'),
    'a Registry': (own) => new Registry(own).parse(Tax),
    'an AutoSubscriber': (own) => new Auto(own),
  };
  for (const [way, add] of Object.entries(ADDS)) {
    it(`gives the plugin what is added through ${way}`, async () => {
      const { own, plugins, title } = await hostWithPlugin();
      add(own);
      expect(title()).to.equal('tax');
      await plugins.deactivate('own');
      expect(title()).to.equal('');
    });

    it(`adds nothing through ${way} once the plugin has gone`, async () => {
      const { own, plugins, title } = await hostWithPlugin();
      await plugins.deactivate('own');
      add(own);
      expect(title()).to.equal('');
    });
  }

  it("removes the plugin's own subscriber", async () => {
    const { own, title } = await hostWithPlugin([Tax]);
    expect(own.removeSubscriber(Tax)).to.equal(true);
    expect(title()).to.equal('');
    expect(own.hasSubscriber(Tax)).to.equal(false);
  });

  it('refuses replaceSubscriber', async () => {
    const { own } = await hostWithPlugin([Tax]);
    expect(() => own.replaceSubscriber(Tax, Aware)).to.throw(
      'Use removeSubscriber() and addSubscriber()',
    );
  });

  it('is refused by inspect and Plugins', async () => {
    const { own } = await hostWithPlugin();
    expect(() => inspect(own.api)).to.throw("the host's own PluginAPI");
    expect(() => new Plugins(own)).to.throw("the host's own PluginAPI");
  });
});

describe("a plugin's subscriber", () => {
  it("cannot be replaced through the host's manager", async () => {
    const { manager } = await hostWithPlugin([Tax]);
    expect(() => manager.replaceSubscriber(Tax, Aware)).to.throw('Use plugins.replace()');
  });

  it("is refused if it holds the host's manager", async () => {
    const { manager, start } = createHost();
    const aware = new Aware();
    manager.addSubscriber(aware);
    expect(await messageOf(start({ name: 'tax', subscribers: [aware] }))).to.contain(
      'holds the manager of the host',
    );
  });

  it("is refused if it holds another plugin's manager", async () => {
    const { start } = await hostWithPlugin([Aware]);
    expect(await messageOf(start({ name: 'tax', subscribers: [Aware] }))).to.contain(
      'holds the manager of plugin "own"',
    );
  });

  it("is refused if it holds the old version's manager", async () => {
    const aware = new Aware();
    const { plugins } = await hostWithPlugin([aware]);
    expect(await messageOf(plugins.replace({ name: 'own', subscribers: [aware] }))).to.contain(
      'List its class instead',
    );
  });
});

describe("a plugin's removal of another's subscriber", () => {
  it('lasts while the plugin is active', async () => {
    const { manager, own, plugins, title } = await hostWithPlugin();
    manager.addSubscriber(new Tax());
    expect(own.removeSubscriber(Tax)).to.equal(true);
    expect(title()).to.equal('');
    expect(own.hasSubscriber(Tax)).to.equal(false);
    await plugins.deactivate('own');
    expect(title()).to.equal('tax');
  });

  it('can be of some methods only', async () => {
    const { api, manager, own, title } = await hostWithPlugin();
    manager.addSubscriber(Tax);
    own.removeSubscriber(Tax, { only: 'filter__price' });
    expect(api.applyFilters('price', 100)).to.equal(100);
    expect(title()).to.equal('tax');
    expect(own.hasSubscriber(Tax)).to.equal(true);
  });

  it('outlasts a toggle of its owner', async () => {
    const { own, plugins, start, title } = await hostWithPlugin();
    await start({ name: 'tax', subscribers: [Tax] });
    own.removeSubscriber(Tax);
    await plugins.deactivate('tax');
    await plugins.activate('tax');
    expect(title()).to.equal('');
  });

  it('ends when the plugin adds it again, and leaves it with its owner', async () => {
    const { api, own, start } = await hostWithPlugin();
    await start({ name: 'tax', subscribers: [Tax] });
    own.removeSubscriber(Tax);
    own.addSubscriber(Tax);
    expect(api.getCallbacks('title').map(({ plugin }) => plugin)).to.deep.equal(['tax']);
  });

  it('does not bring back one whose owner has gone meanwhile', async () => {
    const { own, plugins, start, title } = await hostWithPlugin();
    await start({ name: 'tax', subscribers: [Tax] });
    own.removeSubscriber(Tax);
    await plugins.deactivate('tax');
    own.addSubscriber(Tax);
    expect(title()).to.equal('');
  });

  it("leaves the plugin's own instance of that class", async () => {
    const { api, manager, own } = await hostWithPlugin();
    manager.addSubscriber(new Tax());
    own.removeSubscriber(Tax);
    own.addSubscriber(new Tax());
    expect(api.getCallbacks('title').map(({ plugin }) => plugin)).to.deep.equal(['own']);
  });

  it('is refused for a shortcode', async () => {
    class Notes {
      @Shortcode('note')
      render() {}
    }
    const { manager, own } = await hostWithPlugin();
    manager.addSubscriber(Notes);
    expect(() => own.removeSubscriber(Notes)).to.throw("cannot remove another's shortcode");
  });
});

describe("a plugin's subscriber that the host has removed", () => {
  it('can be collected while the plugin is active', async () => {
    const { manager, own } = await hostWithPlugin();
    const reference = new WeakRef(new Tax());
    own.addSubscriber(reference.deref());
    manager.removeSubscriber(reference.deref());
    expect(own.hasSubscriber(Tax)).to.equal(false);
    expect(await isCollected(reference)).to.equal(true);
  });
});
