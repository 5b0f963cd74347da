import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI, Plugins } from '../../src/index.ts';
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
      expect([
        plugins.pluginBasename(file),
        plugins.pluginDirPath(file),
        plugins.pluginDirUrl(file),
      ]).to.deep.equal([basename, folder, url + path]);
    });
  }

  it('activates and deactivates by any spelling of the file, and awaits the callbacks', async () => {
    const [api, installed, removed] = [new PluginAPI(), sinon.spy(), sinon.spy()];
    const plugins = new Plugins(api, { dir: '/srv/plugins' });
    plugins.registerActivationHook('file:///srv/plugins/seo/seo.js', () =>
      sleep(1).then(installed),
    );
    plugins.registerDeactivationHook('/srv/plugins/seo/seo.js', removed);
    await plugins.activate('seo/seo.js');
    expect([installed.callCount, removed.callCount]).to.deep.equal([1, 0]);
    await plugins.deactivate('seo\\seo.js');
    expect([
      removed.callCount,
      api.didAction('activate_seo/seo.js'),
      api.didAction('deactivate_seo/seo.js'),
    ]).to.deep.equal([1, 1, 1]);
  });

  it('names what is wrong', async () => {
    const plugins = new Plugins(new PluginAPI(), { dir: '/srv' });
    expect(() => new Plugins(new PluginAPI(), { dir: 'plugins', url })).to.throw(
      'dir must be an absolute path or a file: URL, not "plugins".',
    );
    expect(() => plugins.pluginDirUrl('a.js')).to.throw(
      'Plugins.pluginDirUrl: the url option must be',
    );
    expect(await messageOf(plugins.activate(''))).to.contain(
      'file must be a non-empty string or a URL',
    );
  });
});
