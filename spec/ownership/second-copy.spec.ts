import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import * as facades from '../../src/facades/index.ts';
import * as main from '../../src/index.ts';
import { Project } from '../support/project.ts';

/** The exports of `hookwright` and `hookwright/facades`. */
type Copy = typeof main & typeof facades;

class Brand {
  static filters = { title: 'add' };
  static add(title: string) {
    return `${title} | Shop`;
  }
}

describe("an older version's decorators", () => {
  it('are refused, since their hooks would be lost', () => {
    const message = new Project().evaluate(`import { EventManager } from 'hookwright';
      class Seo { static actions = {}; brand() {} }
      const records = [{ kind: 'filter', hook: 'title', method: 'brand' }];
      const key = Symbol.metadata ?? Symbol.for('Symbol.metadata');
      Seo[key] = { [Symbol.for('hookwright.declarations')]: records };
      try { new EventManager().addSubscriber(Seo); } catch ({ message }) { console.log(JSON.stringify(message)); }`);
    expect(message).to.contain('Seo: its decorators are of another version');
  });
});

describe('a second copy of the package', () => {
  const host: Copy = { ...main, ...facades };
  let plugin: Copy;
  before(async () => {
    const project = new Project({}, []);
    project.copyPackage('copy');
    const load = (entry: string) =>
      import(pathToFileURL(project.path(`node_modules/copy/dist/${entry}.js`)).href);
    plugin = { ...(await load('index')), ...(await load('facades')) };
  });

  let api: main.PluginAPI;
  let shortcodes: main.Shortcodes;
  let manager: main.EventManager;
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
    api = new host.PluginAPI();
    shortcodes = new host.Shortcodes(api);
    manager = new host.EventManager(api, { shortcodes });
    host.setDefaultEventManager(manager);
  });
  afterEach(() => Reflect.deleteProperty(globalThis, Symbol.for('hookwright.defaultEventManager')));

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

  it("shares its claims with the host's managers", () => {
    const undoHost = new host.EventManager(api).addSubscriber(new Brand());
    const undoPlugin = new plugin.EventManager(api).addSubscriber(new Brand());
    undoHost();
    expect(api.hasFilter('title')).to.equal(true);
    undoPlugin();
    expect(api.hasFilter('title')).to.equal(false);
  });

  it("has its subscribers named by the host's API", () => {
    new plugin.EventManager(api).addSubscriber(Brand);
    expect(api.getCallbacks('title')[0]!.subscriber).to.equal(Brand);
  });

  it('decorates a subscriber of a plugin that Plugins runs', async () => {
    class Seo {
      @plugin.Filter('title')
      brand() {}
    }
    const plugins = new host.Plugins(manager);
    plugins.register({ name: 'seo', subscribers: [Seo] });
    await plugins.activate('seo');
    expect(manager.api.getCallbacks('title')[0]!.plugin).to.equal('seo');
    await plugins.deactivate('seo');
    expect(manager.api.hasFilter('title')).to.equal(false);
  });
});
