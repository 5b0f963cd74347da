import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import type * as Facades from '../../src/facades/index.ts';
import type * as Main from '../../src/index.ts';
import type { Project } from './project.ts';

/** The exports of `hookwright` and `hookwright/facades`. */
export type Copy = typeof Main & typeof Facades;

type GetCopies = () => { host: Copy; plugin: Copy };

/** Loads the copy of the package that is installed in the project under this name. */
export async function importCopy(project: Project, name: string): Promise<Copy> {
  const load = (entry: string) =>
    import(pathToFileURL(project.path(`node_modules/${name}/dist/${entry}.js`)).href);
  return { ...(await load('index')), ...(await load('facades')) };
}

/** Tests a host and a plugin that each have their own copy. Uses only what version 0.1.0 has. */
export function describeTwoCopies(title: string, getCopies: GetCopies) {
  describe(title, () => {
    let host: Copy;
    let plugin: Copy;
    let api: Main.PluginAPI;
    let shortcodes: Main.Shortcodes;
    let manager: Main.EventManager;
    const titleOf = (text: string) => api.applyFilters('title', text);
    const mark = (text: string) => `${text}!`;

    function defineSeo() {
      return class Seo {
        @plugin.Filter('title', { id: 'seo/title' })
        brand(text: string) {
          return `${text} | Shop`;
        }
        @plugin.Shortcode('note')
        note() {
          return 'noted';
        }
      };
    }

    beforeEach(() => {
      ({ host, plugin } = getCopies());
      api = new host.PluginAPI();
      shortcodes = new host.Shortcodes(api);
      manager = new host.EventManager(api, { shortcodes });
      host.setDefaultEventManager(manager);
    });
    afterEach(() =>
      Reflect.deleteProperty(globalThis, Symbol.for('hookwright.defaultEventManager')),
    );

    it('are two copies', () => {
      expect(plugin.PluginAPI).not.to.equal(host.PluginAPI);
    });

    it("the host's manager reads the plugin's decorators", () => {
      manager.addSubscriber(defineSeo());
      expect(titleOf('a')).to.equal('a | Shop');
      expect(api.hasFilter('title', '@seo/title')).to.equal(10);
      expect(shortcodes.doShortcode('[note]')).to.equal('noted');
    });

    it("the plugin's decorated class can extend one of the host's", () => {
      class Base {
        @host.Filter('title', 5)
        trim(text: string) {
          return text.trim();
        }
      }
      class Child extends Base {
        @plugin.Filter('title')
        mark(text: string) {
          return mark(text);
        }
      }
      manager.addSubscriber(new Child());
      expect(titleOf(' a ')).to.equal('a!');
    });

    it("the host's manager takes the plugin's declarations", () => {
      const declarations = plugin.getDeclarations(defineSeo());
      manager.addLazySubscriber(defineSeo, declarations);
      expect(titleOf('a')).to.equal('a | Shop');
    });

    it("the plugin's facades add a function to the host", () => {
      plugin.Filters.add('title', mark);
      expect(titleOf('a')).to.equal('a!');
    });

    it("the plugin's facades add, find and remove a class", () => {
      const Seo = defineSeo();
      plugin.Filters.add('title', [Seo, 'brand']);
      expect(titleOf('a')).to.equal('a | Shop');
      expect(plugin.Filters.exists('title', [Seo, 'brand'])).to.equal(true);
      expect(plugin.Filters.getCallbacks('title')[0]!.callback).to.deep.equal([Seo, 'brand']);
      expect(plugin.Filters.remove('title', [Seo, 'brand'])).to.equal(true);
      expect(titleOf('a')).to.equal('a');
    });

    it("the host's facades remove a class that the plugin's added", () => {
      const Seo = defineSeo();
      plugin.Filters.add('title', [Seo, 'brand']);
      host.Filters.remove('title', [Seo, 'brand']);
      expect(titleOf('a')).to.equal('a');
    });

    it("the plugin's manager adds to the host's API and shortcodes, and undoes that", () => {
      const undo = new plugin.EventManager(api, { shortcodes }).addSubscriber(defineSeo());
      expect(titleOf('a')).to.equal('a | Shop');
      expect(shortcodes.doShortcode('[note]')).to.equal('noted');
      undo();
      expect(api.hasFilter('title')).to.equal(false);
      expect(shortcodes.shortcodeExists('note')).to.equal(false);
    });

    it("the plugin's manager adds nothing if the host's API refuses a hook", () => {
      class Clashing {
        static filters = { footer: 'mark', title: { method: 'mark', id: 'taken' } };
        mark = mark;
      }
      api.addFilter('title', mark, { id: 'taken' });
      expect(() => new plugin.EventManager(api).addSubscriber(new Clashing())).to.throw('is taken');
      expect(api.hasFilter('footer')).to.equal(false);
    });

    it("the plugin's registry switches its hooks on the host's manager", () => {
      const registry = new plugin.Registry(manager, { defer: true });
      registry.parse(defineSeo());
      registry.addFilter('title', mark);
      registry.register();
      expect(titleOf('a')).to.equal('a | Shop!');
      registry.deregister();
      expect(api.hasFilter('title')).to.equal(false);
      expect(manager.getSubscribers()).to.deep.equal([]);
    });

    it("the plugin's registry registers all or nothing", () => {
      const registry = new plugin.Registry(manager, { defer: true });
      registry.parse(defineSeo());
      registry.addFilter('footer', mark, { id: 'taken' });
      api.addFilter('footer', String, { id: 'taken' });
      expect(() => registry.register()).to.throw('is taken');
      expect(api.hasFilter('title')).to.equal(false);
      expect(manager.getSubscribers()).to.deep.equal([]);
    });

    it("the plugin's AutoSubscriber adds itself to the host's manager", () => {
      class Marker extends plugin.AutoSubscriber {
        filter__title(text: string) {
          return mark(text);
        }
      }
      new Marker(manager);
      expect(titleOf('a')).to.equal('a!');
    });

    it("the plugin's deferred calls go on the host's API, and come off again", () => {
      const later = plugin.deferCalls({ _mark: mark }, api);
      later.setupCallback('mark', [], ['title', 10, 1]);
      expect(titleOf('a')).to.equal('a!');
      later.removeCallback('mark', true);
      expect(titleOf('a')).to.equal('a');
    });
  });
}

/** For a host whose `Plugins` has `register`, which version 0.1.0 has not. */
export function itRunsUnderPlugins(getCopies: GetCopies) {
  it('decorates a subscriber of a plugin that Plugins runs', async () => {
    const { host, plugin } = getCopies();
    class Seo {
      @plugin.Filter('title')
      brand() {}
    }
    const manager = new host.EventManager();
    const plugins = new host.Plugins(manager);
    plugins.register({ name: 'seo', subscribers: [Seo] });
    await plugins.activate('seo');
    expect(manager.api.getCallbacks('title')[0]!.plugin).to.equal('seo');
    await plugins.deactivate('seo');
    expect(manager.api.hasFilter('title')).to.equal(false);
  });
}
