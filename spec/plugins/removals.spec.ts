import { expect } from 'chai';
import sinon from 'sinon';
import { defineFilter, defineHooks } from '../../src/index.ts';
import { heat, rejectionOf } from '../support/helpers.ts';
import { createGate, createHost, marking, throwing } from '../support/plugin-host.ts';

const append = (mark) => (title) => title + mark;
const standard = append('s');
const removing = (remove, name = 'remover') => ({ name, setup: ({ api }) => void remove(api) });

/** A host with `standard` and one more callback, and an active plugin whose api is `own`. */
async function createShop(options = {}) {
  const host = createHost(options);
  host.api.addFilter('title', standard, { id: 'standard' });
  host.api.addFilter('title', append('.'), 10);
  const setup = sinon.spy();
  await host.start({ name: 'idle', setup });
  return { ...host, own: setup.firstCall.args[0].api };
}

describe("a plugin's removal of the host's callback", () => {
  const WAYS = {
    'by itself': [(api) => api.removeFilter('title', standard), '.'],
    'by its id': [(api) => api.removeFilter('title', '@standard'), '.'],
    'with all others': [(api) => api.removeAllFilters('title'), ''],
  };
  for (const [how, [remove, without]] of Object.entries(WAYS)) {
    describe(how, () => {
      it('lasts while the plugin is active, and the callback then has its old place', async () => {
        const { plugins, start, title } = await createShop();
        heat(title);
        await start(removing(remove));
        expect(title()).to.equal(without);
        await plugins.deactivate('remover');
        expect(title()).to.equal('s.');
      });

      it('is seen by hasFilter', async () => {
        const { api, start } = await createShop();
        await start(removing(remove));
        expect(api.hasFilter('title', standard)).to.equal(false);
      });

      it('does not happen if setup fails', async () => {
        const { start, title } = await createShop();
        await rejectionOf(start(removing((api) => throwing(remove(api))())));
        expect(title()).to.equal('s.');
      });

      it('has no gap during an upgrade', async () => {
        const { api, plugins, start, title } = await createShop();
        await start(removing(remove));
        const seen = new Set();
        api.onChange('title', () => seen.add(title()));
        await plugins.replace(removing((api) => remove(api) && seen.add(title())));
        expect([...seen.add(title())]).to.deep.equal([without]);
      });

      it('ends with an upgrade that leaves the callback alone', async () => {
        const { plugins, start, title } = await createShop();
        await start(removing(remove));
        await plugins.replace({ name: 'remover' });
        expect(title()).to.equal('s.');
      });

      it('stays if an upgrade fails', async () => {
        const { plugins, start, title } = await createShop();
        await start(removing(remove));
        await rejectionOf(plugins.replace(removing((api) => throwing(remove(api))())));
        expect(title()).to.equal(without);
      });

      it('lasts until the last plugin that made it goes', async () => {
        const { plugins, start, title } = await createShop();
        await start(removing(remove, 'a'), removing(remove, 'b'));
        await plugins.deactivate('a');
        expect(title()).to.equal(without);
      });

      it('ends when the plugin adds the callback again, which stays with the host', async () => {
        const { plugins, own, title } = await createShop();
        remove(own);
        own.addFilter('title', standard);
        expect(title()).to.equal('s' + without);
        await plugins.deactivate('idle');
        expect(title()).to.equal('s.');
      });

      it('does not end when the host adds the callback again', async () => {
        const { api, own, title } = await createShop();
        remove(own);
        api.addFilter('title', standard, { id: 'standard' });
        expect(title()).to.equal(without);
      });

      it('does not bring back a callback that the host has removed meanwhile', async () => {
        const { api, plugins, own, title } = await createShop();
        remove(own);
        api.removeFilter('title', standard);
        await plugins.deactivate('idle');
        expect(title()).to.equal('.');
      });
    });
  }

  it('says whether it removed anything', async () => {
    const { own } = await createShop();
    expect(own.removeFilter('title', standard)).to.equal(true);
    expect(own.removeFilter('title', standard)).to.equal(false);
  });

  it('lets the plugin move the callback for as long as it is active', async () => {
    const { plugins, own, title } = await createShop();
    own.removeFilter('title', standard);
    own.addFilter('title', standard, 20);
    expect(title()).to.equal('.s');
    await plugins.deactivate('idle');
    expect(title()).to.equal('s.');
  });

  it("may use the hook's former name", async () => {
    const hooks = defineHooks({ title: defineFilter({ formerly: 'heading' }) });
    const { own, title } = await createShop({ hooks, onDeprecated() {} });
    own.removeFilter('heading', '@standard');
    expect(title()).to.equal('.');
    own.addFilter('heading', standard);
    expect(title()).to.equal('s.');
  });

  it('is for good, if that was added by hand while the plugin was active', async () => {
    const { api, plugins, own, title } = await createShop();
    api.addFilter('title', standard, 20);
    own.removeFilter('title', standard, 20);
    await plugins.deactivate('idle');
    expect(title()).to.equal('s.');
  });

  it('is for good too, if an earlier version was active then', async () => {
    const { api, plugins, title } = await createShop();
    const setup = sinon.spy();
    api.addFilter('title', standard, 20);
    await plugins.replace({ name: 'idle', setup });
    setup.firstCall.args[0].api.removeFilter('title', standard, 20);
    await plugins.deactivate('idle');
    expect(title()).to.equal('s.');
  });

  it('leaves such a callback with the host, if the plugin adds it again', async () => {
    const { api, plugins, own, title } = await createShop();
    api.addFilter('title', standard, 20);
    own.removeFilter('title', standard, 20);
    own.addFilter('title', standard, 20);
    await plugins.deactivate('idle');
    expect(title()).to.equal('s.s');
  });
});

describe("a plugin's removal of another plugin's callback", () => {
  const overriding = (name) =>
    removing((api) => {
      api.removeFilter('title', '@tax');
      api.addFilter('title', append(name), { id: 'tax' });
    }, name);

  it('by id covers a callback that comes later', async () => {
    const { start, title } = createHost();
    await start(overriding('own'), marking('tax', '1', { id: 'tax' }));
    expect(title()).to.equal('own');
  });

  it('by id covers a later version, which runs once the plugin has gone', async () => {
    const { plugins, start, title } = createHost();
    await start(marking('tax', '1', { id: 'tax' }), overriding('own'));
    await plugins.replace(marking('tax', '2', { id: 'tax' }));
    expect(title()).to.equal('own');
    await plugins.deactivate('own');
    expect(title()).to.equal('2');
  });

  it('by id lets the later of two such plugins win, whichever is switched on last', async () => {
    const { plugins, start, title } = createHost();
    await start(overriding('a'), overriding('b'));
    await plugins.deactivate('a');
    await plugins.activate('a');
    expect(title()).to.equal('b');
    await plugins.deactivate('b');
    expect(title()).to.equal('a');
  });

  it('with all others covers a later version, at any priority', async () => {
    const { plugins, start, title } = createHost();
    await start(
      marking('tax', '1'),
      removing((api) => api.removeAllFilters('title')),
    );
    await plugins.replace(marking('tax', '2', { priority: 20 }));
    expect(title()).to.equal('');
  });

  it('with all at one priority covers no other', async () => {
    const { plugins, start, title } = createHost();
    await start(
      marking('tax', '1'),
      removing((api) => api.removeAllFilters('title', 10)),
    );
    await plugins.replace(marking('tax', '2', { priority: 20 }));
    expect(title()).to.equal('2');
  });

  it('with all others covers no plugin that it did not hit', async () => {
    const { start, title } = createHost();
    await start(
      marking('a'),
      removing((api) => api.removeAllFilters('title')),
      marking('b'),
    );
    expect(title()).to.equal('b');
  });

  it('with all others ends for the one that it adds again', async () => {
    const { api, own, start, title } = await createShop();
    await start({
      name: 'two',
      subscribers: ['a', 'b'].map((mark) => ({ filter__title: append(mark) })),
    });
    const { callback } = api.getCallbacks('title').at(-1);
    own.removeAllFilters('title');
    own.addFilter('title', callback);
    expect(title()).to.equal('b');
  });

  it('does not bring back an old version, when it is added again after an upgrade', async () => {
    const { api, plugins, own, start, title } = await createShop();
    await start(marking('tax', '1'));
    const { callback } = api.getCallbacks('title').at(-1);
    own.removeFilter('title', callback);
    await plugins.replace(marking('tax', '2'));
    own.addFilter('title', callback);
    expect(title()).to.equal('s.2');
  });

  it('does not keep a new version from adding a callback that it shares with the old', async () => {
    const { plugins, start, title } = createHost();
    const careful = removing((api) => {
      api.removeFilter('title', standard);
      api.addFilter('title', standard);
    });
    await start(careful);
    await plugins.replace(careful);
    expect(title()).to.equal('s');
  });
});

describe("another's callback that a plugin has moved to another priority", () => {
  const mover = removing((api) => {
    const { callback, priority } = api.getCallbacks('title').at(-1);
    api.removeFilter('title', callback, priority);
    api.addFilter('title', callback, 20);
  });

  it('goes with its plugin', async () => {
    const { plugins, start, title } = createHost();
    await start(marking('tax'), mover);
    await plugins.deactivate('tax');
    expect(title()).to.equal('');
  });

  it('comes back with its plugin', async () => {
    const { plugins, start, title } = createHost();
    await start({ name: 'tax', setup: ({ api }) => api.addFilter('title', standard) }, mover);
    await plugins.deactivate('tax');
    await plugins.activate('tax');
    expect(title()).to.equal('s');
  });

  it('goes with its subscriber', async () => {
    const { manager, start, title } = createHost();
    const undo = manager.addSubscriber({ filter__title: standard });
    await start(mover);
    undo();
    expect(title()).to.equal('');
  });

  it('gives way to the next version, after the runs in flight', async () => {
    const { api, plugins, start } = createHost();
    const { opened, open } = createGate();
    api.addFilter('title', (title) => opened.then(() => title), 1);
    await start(marking('tax', '1'), mover);
    const earlier = api.applyFiltersAsync('title', '');
    await plugins.replace(marking('tax', '2'));
    const later = api.applyFiltersAsync('title', '');
    open();
    expect([await earlier, await later]).to.deep.equal(['1', '2']);
  });

  it('has its old priority once the plugin that moved it is off', async () => {
    const { api, plugins, start } = createHost();
    api.addFilter('title', standard);
    await start(mover);
    await plugins.deactivate('remover');
    expect(api.hasFilter('title', standard)).to.equal(10);
  });
});
