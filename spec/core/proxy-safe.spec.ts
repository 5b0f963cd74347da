import { createHooks } from '@wordpress/hooks';
import { expect } from 'chai';
import sinon from 'sinon';
import { reactive, ref } from 'vue';
import {
  deferCalls,
  EventManager,
  PluginAPI,
  Plugins,
  Registry,
  Shortcodes,
} from '../../src/index.ts';
import { inspect } from '../../src/inspect/index.ts';
import { fromWordPressHooks } from '../../src/wordpress/index.ts';
import { heat } from '../support/helpers.ts';

class Titles {
  static filters = { title: 'mark' };
  mark(title: string) {
    return `${title}!`;
  }
}

const mark = (title: string) => `${title}!`;

const WRAPPERS: Record<string, <Target extends object>(target: Target) => Target> = {
  'a Proxy': (target) => new Proxy(target, {}),
  "Vue's reactive": (target) => reactive({ target }).target as typeof target,
  "Vue's ref": (target) => ref(target).value,
};

/** Calls each method with no arguments. A usage error is fine, but a failed private access is not. */
async function methodsThatFailOn(object: object) {
  const prototype = Object.getPrototypeOf(object);
  const failed: string[] = [];
  for (const name of Object.getOwnPropertyNames(prototype)) {
    try {
      const member = Reflect.get(object, name);
      if (name !== 'constructor' && typeof member === 'function') await member.call(object);
    } catch (error) {
      if (/private member|Receiver must be/.test(String(error))) failed.push(name);
    }
  }
  return failed;
}

for (const [wrapper, wrap] of Object.entries(WRAPPERS)) {
  describe(`behind ${wrapper}`, () => {
    let api: PluginAPI;
    beforeEach(() => (api = wrap(new PluginAPI())));

    const CLASSES = {
      PluginAPI: () => new PluginAPI(),
      EventManager: () => new EventManager(),
      Registry: () => new Registry(new EventManager()),
      Shortcodes: () => new Shortcodes(),
      Plugins: () => new Plugins(new EventManager()),
      Inspector: () => inspect(new PluginAPI()),
    };
    for (const [name, create] of Object.entries(CLASSES)) {
      it(`every method of ${name} reaches its private members`, async () => {
        expect(await methodsThatFailOn(wrap(create()))).to.deep.equal([]);
      });
    }

    it('a PluginAPI runs a filter in every way', async () => {
      api.addFilter('title', mark);
      heat(() => api.applyFilters('title', 'a'));
      expect(api.applyFilters('title', 'a')).to.equal('a!');
      expect(api.applyFiltersRefArray('title', ['a'])).to.equal('a!');
      expect(api.bindFilter('title')('a')).to.equal('a!');
      expect(await api.applyFiltersAsync('title', 'a')).to.equal('a!');
    });

    it('a PluginAPI warns of a deprecated action', () => {
      const onDeprecated = sinon.spy();
      api = wrap(new PluginAPI({ onDeprecated }));
      api.addAction('save', () => {});
      api.doActionDeprecated('save', [], '2.0');
      sinon.assert.calledOnce(onDeprecated);
    });

    it('an EventManager adds, replaces and removes', () => {
      const manager = wrap(new EventManager(api));
      const titles = new Titles();
      manager.addSubscriber(titles);
      manager.replaceSubscriber(titles, Titles);
      expect(manager.api.applyFilters('title', 'a')).to.equal('a!');
      manager.removeSubscriber(Titles);
      expect(manager.api.hasFilter('title')).to.equal(false);
    });

    it('a PluginAPI has the same claims as the one that it wraps', () => {
      const plain = new PluginAPI();
      const titles = new Titles();
      const undo = new EventManager(plain).addSubscriber(titles);
      new EventManager(wrap(plain)).addSubscriber(titles);
      undo();
      expect(plain.applyFilters('title', 'a')).to.equal('a!');
    });

    it('a Registry switches its hooks', () => {
      const registry = wrap(new Registry(wrap(new EventManager(api)), { defer: true }));
      registry.parse(Titles);
      registry.addFilter('title', mark);
      registry.register();
      expect(api.applyFilters('title', 'a')).to.equal('a!!');
      registry.deregister();
      expect(api.hasFilter('title')).to.equal(false);
    });

    it("Shortcodes renders a subscriber's shortcode", () => {
      const shortcodes = wrap(new Shortcodes(api));
      new EventManager(api, { shortcodes }).addSubscriber(
        { note: () => 'noted' },
        { declarations: [{ kind: 'shortcode', hook: 'note', method: 'note' }] },
      );
      expect(shortcodes.doShortcode('[note]')).to.equal('noted');
    });

    it('Plugins activates and deactivates', async () => {
      const plugins = wrap(new Plugins(wrap(new EventManager(api))));
      plugins.register({ name: 'titles', subscribers: [Titles] });
      await plugins.activate('titles');
      expect(api.applyFilters('title', 'a')).to.equal('a!');
      await plugins.deactivate('titles');
      expect(api.hasFilter('title')).to.equal(false);
    });

    it('an inspector records', () => {
      const inspector = wrap(inspect(api));
      api.addFilter('title', mark);
      api.applyFilters('title', 'a');
      expect(inspector.runs()).to.have.length(1);
    });

    it('deferred calls are made', () => {
      const target = { _save: sinon.spy() };
      wrap(deferCalls(target, api)).save();
      api.doAction('init');
      sinon.assert.calledOnce(target._save);
    });

    it('the bridge to @wordpress/hooks takes subscribers', () => {
      const hooks = createHooks();
      new EventManager(wrap(fromWordPressHooks(hooks))).addSubscriber(Titles);
      expect(hooks.applyFilters('title', 'a')).to.equal('a!');
    });
  });
}
