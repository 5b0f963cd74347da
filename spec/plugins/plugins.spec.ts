import { expect } from 'chai';
import sinon from 'sinon';
import { reactive } from 'vue';
import { EventManager, PluginAPI, Plugins } from '../../src/index.ts';
import { messageOf, sleep } from '../support/helpers.ts';

const url = 'https://example.com/plugins';

describe('Plugins', () => {
  const PATHS: [dir: string, file: string | URL, basename: string, folder: string, url: string][] =
    [
      ['/srv/plugins', '/srv/plugins/seo/seo.js', 'seo/seo.js', '/srv/plugins/seo/', '/seo/'],
      ['/srv/plugins/', 'seo/seo.js', 'seo/seo.js', '/srv/plugins/seo/', '/seo/'],
      ['/srv/plugins', '/srv/plugins//a/../hello.js', 'hello.js', '/srv/plugins/', '/'],
      [
        '/srv/plugins',
        '/srv/plugins-old/x.js',
        'srv/plugins-old/x.js',
        '/srv/plugins-old/',
        '/srv/plugins-old/',
      ],
      ['/srv/plugins', '../x.js', 'srv/x.js', '/srv/', '/srv/'],
      ['C:/Plugins', 'c:/plugins/Seo/a.js', 'Seo/a.js', 'C:/plugins/Seo/', '/Seo/'],
      ['/srv/plugins', 'a//b//../c?d/x.js', 'a/c?d/x.js', '/srv/plugins/a/c?d/', '/a/c%3Fd/'],
      ['/srv/plugins', '/srv/plugins/seo/', 'seo', '/srv/plugins/', '/'],
      ['C:/', 'seo/seo.js', 'seo/seo.js', 'C:/seo/', '/seo/'],
      ['/', '/seo/seo.js', 'seo/seo.js', '/seo/', '/seo/'],
      [
        '/my plugins',
        'file:///my%20plugins/caf%C3%A9%20%231/a.js?v=2',
        'café #1/a.js',
        '/my plugins/café #1/',
        '/caf%C3%A9%20%231/',
      ],
      [
        'file:///srv/plugins/',
        '/srv/plugins/100%/a.js',
        '100%/a.js',
        '/srv/plugins/100%/',
        '/100%25/',
      ],
      ['C:\\plugins\\', 'c:\\plugins\\seo\\seo.js', 'seo/seo.js', 'C:/plugins/seo/', '/seo/'],
      [
        'c:/plugins',
        new URL('file:///C:/plugins/seo/seo.js'),
        'seo/seo.js',
        'C:/plugins/seo/',
        '/seo/',
      ],
      [
        '\\\\host\\plugins',
        'file://host/plugins/seo/seo.js',
        'seo/seo.js',
        '//host/plugins/seo/',
        '/seo/',
      ],
    ];
  for (const [dir, file, basename, folder, path] of PATHS) {
    it(`in ${dir} knows ${String(file)} as ${basename}`, () => {
      const plugins = new Plugins(new PluginAPI(), { dir, url: `${url}/` });
      expect(plugins.pluginBasename(file)).to.equal(basename);
      expect(plugins.pluginDirPath(file)).to.equal(folder);
      expect(plugins.pluginDirUrl(file)).to.equal(url + path);
    });
  }

  describe('given a file that is not a registered name', () => {
    let api: PluginAPI;
    let plugins: Plugins;
    beforeEach(() => {
      api = new PluginAPI();
      plugins = new Plugins(api, { dir: '/srv/plugins' });
    });

    it('awaits the activation hook, by any spelling of the file', async () => {
      const installed = sinon.spy();
      plugins.registerActivationHook('file:///srv/plugins/seo/seo.js', () =>
        sleep(1).then(installed),
      );
      await plugins.activate('seo/seo.js');
      sinon.assert.calledOnce(installed);
      expect(api.didAction('activate_seo/seo.js')).to.equal(1);
    });

    it('awaits the deactivation hook, by any spelling of the file', async () => {
      const removed = sinon.spy();
      plugins.registerDeactivationHook('/srv/plugins/seo/seo.js', () => sleep(1).then(removed));
      await plugins.deactivate('seo\\seo.js');
      sinon.assert.calledOnce(removed);
      expect(api.didAction('deactivate_seo/seo.js')).to.equal(1);
    });

    it('fires the hook at once and each time, even while a plugin is being set up', async () => {
      plugins.register({
        name: 'tax',
        setup: () => plugins.activate('seo.js').then(() => plugins.activate('seo.js')),
      });
      await plugins.activate('tax');
      expect(api.didAction('activate_seo.js')).to.equal(2);
    });

    it('does not list it', async () => {
      await plugins.activate('seo.js');
      expect(plugins.list()).to.deep.equal([]);
    });

    it('skips the hook when silent', async () => {
      await plugins.activate('seo.js', { silent: true });
      expect(api.didAction('activate_seo.js')).to.equal(0);
    });

    it('refuses a bare word that has no activation callback, as a typo', async () => {
      plugins.register({ name: 'tax' });
      expect(await messageOf(plugins.activate('taxx'))).to.contain('Did you mean "tax"?');
    });

    it('takes a bare word that has one', async () => {
      const installed = sinon.spy();
      plugins.registerActivationHook('seo', installed);
      await plugins.activate('seo');
      sinon.assert.calledOnce(installed);
    });

    it('refuses an empty one', async () => {
      expect(await messageOf(plugins.activate(''))).to.contain(
        'file must be a non-empty string or a URL',
      );
    });
  });

  describe('without dir', () => {
    it('refuses an unknown name', async () => {
      expect(await messageOf(new Plugins(new PluginAPI()).deactivate('tax'))).to.contain(
        'Plugins: "tax" is not a registered plugin. Register it first',
      );
    });

    it('suggests the nearest name', async () => {
      const plugins = new Plugins(new PluginAPI());
      plugins.register({ name: 'tax' });
      expect(await messageOf(plugins.activate('taxes'))).to.contain('Did you mean "tax"?');
    });

    it('says that paths need it', () => {
      expect(() => new Plugins(new PluginAPI()).pluginBasename('seo.js')).to.throw(
        'Plugins.pluginBasename: it needs the dir option',
      );
    });
  });

  it('runs plugins on a bare API', async () => {
    const api = new PluginAPI();
    const plugins = new Plugins(api);
    plugins.register({ name: 'tax', subscribers: [{ filter__price: () => 120 }] });
    await plugins.activate('tax');
    expect(api.applyFilters('price', 100)).to.equal(120);
  });

  it("has classes built by the manager's resolve", async () => {
    class Tax {
      constructor(readonly rate: number) {}
      filter__price(cents) {
        return cents + this.rate;
      }
    }
    const manager = new EventManager(new PluginAPI(), { resolve: (Class) => new Class(20) });
    const plugins = new Plugins(manager);
    plugins.register({ name: 'tax', subscribers: [Tax] });
    await plugins.activate('tax');
    expect(manager.api.applyFilters('price', 100)).to.equal(120);
  });

  it("works in Vue's reactive()", async () => {
    const api = new PluginAPI();
    const { plugins } = reactive({ plugins: new Plugins(api) });
    plugins.register({ name: 'tax', subscribers: [{ filter__price: () => 120 }] });
    await plugins.activate('tax');
    expect(api.applyFilters('price', 100)).to.equal(120);
  });

  it('refuses a host that is neither an API nor a manager', () => {
    expect(() => new Plugins({})).to.throw("must be the host's own PluginAPI");
  });

  it('refuses a relative dir', () => {
    expect(() => new Plugins(new PluginAPI(), { dir: 'plugins', url })).to.throw(
      'dir must be an absolute path or a file: URL, not "plugins".',
    );
  });

  it('refuses a timeout of 0', () => {
    expect(() => new Plugins(new PluginAPI(), { timeout: 0 })).to.throw('timeout must be');
  });

  it('needs the url option for a URL', () => {
    expect(() => new Plugins(new PluginAPI(), { dir: '/srv' }).pluginDirUrl('a.js')).to.throw(
      'Plugins.pluginDirUrl: the url option must be',
    );
  });
});
