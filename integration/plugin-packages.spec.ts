import { cpSync } from 'node:fs';
import { expect } from 'chai';
import { Project, type Files } from '../spec/support/project.ts';
import { install, pack } from './pack.ts';

function host(definitions: string, titleHook: string) {
  return `
    import { defineAsyncFilter, defineHooks, PluginAPI, Plugins } from 'hookwright';
    import type { HooksOf, Plugin } from 'hookwright';

    export interface Page { path: string }
    export const hooks = defineHooks({ ${definitions} });
    export type SiteHooks = HooksOf<typeof hooks>;

    export async function render(installed: Plugin<SiteHooks>[]) {
      const warnings: string[] = [];
      const api = new PluginAPI({ hooks, strict: true, onDeprecated: (text) => warnings.push(text) });
      const plugins = new Plugins(api);
      for (const plugin of installed) plugins.register(plugin);
      for (const { name } of installed) await plugins.activate(name);
      api.addFilter('${titleHook}', (title) => title + ' > host', 15);
      const title = await api.applyFiltersAsync('${titleHook}', 'Home', { path: '/' });
      return { title, footer: await api.applyFiltersAsync('footer_html', 'Footer'), warnings };
    }`;
}

const SITE_1 = host(
  `page_title: defineAsyncFilter<[title: string, page: Page]>(),
  footer_html: defineAsyncFilter<[html: string]>()`,
  'page_title',
);

const SITE_2 = host(
  `document_title: defineAsyncFilter<[title: string, page: Page]>({ formerly: 'page_title' }),
  footer_html: defineAsyncFilter<[html: string]>({ deprecated: 'Since 2.0. Use a template.' })`,
  'document_title',
);

/** It has a hook of its own. */
const SEO = `
  import { defineFilter, defineHooks, type HooksOf, type Plugin } from 'hookwright';
  import type { SiteHooks } from 'site';

  export const hooks = defineHooks({ 'seo/keywords': defineFilter<[keywords: string[]]>() });
  export type SeoHooks = HooksOf<typeof hooks>;

  // With no annotation, tsc has to spell out the plugin's type in the declaration file.
  export const seo = {
    name: 'seo',
    hooks,
    setup({ api }) {
      api.addFilter('page_title', async function addKeywords(title, page) {
        return title + ' > seo on ' + page.path + ' for ' + api.applyFilters('seo/keywords', ['tea']).join();
      }, 10, 2);
    },
  } satisfies Plugin<SiteHooks, SeoHooks>;`;

/** It listens to the other plugin, which may not be installed. */
const SOCIAL = `
  import type { FilterMap, Plugin } from 'hookwright';
  import type { SiteHooks } from 'site';

  type Hooks = SiteHooks & { filters: { 'seo/keywords': [keywords: string[]] } };

  export class Sharing {
    static getFilters(): FilterMap<Sharing, Hooks> {
      return {
        page_title: ['sign', 20],
        footer_html: 'sign',
        'seo/keywords': { method: 'addKeyword', optional: true },
      };
    }
    sign(text: string) { return text + ' > social'; }
    addKeyword(keywords: string[]) { return [...keywords, 'share']; }
  }

  export const social: Plugin<SiteHooks> = { name: 'social', subscribers: [Sharing] };`;

/** Compiles a package with its declarations, against these tarballs, and gives its own tarball. */
function publish(name: string, version: string, source: string, ...dependencies: string[]) {
  const project = new Project({ 'index.ts': source }, []);
  install(project, pack().tarball, ...dependencies);
  project.compile({ declaration: true });
  const manifest = {
    name,
    version,
    type: 'module',
    exports: './index.js',
    files: ['index.js', 'index.d.ts'],
    peerDependencies: { hookwright: '*' },
  };
  project.write({ 'package.json': JSON.stringify(manifest) });
  return project.path(project.exec('npm', 'pack', '--silent').trim());
}

describe('plugins that are npm packages', function () {
  this.timeout(300_000);
  let site1: string;
  let plugins: string[];

  function createApp(site: string, files: Files = {}) {
    const app = new Project(files, []);
    install(app, pack().tarball, site, ...plugins);
    return app;
  }

  function render(app: Project, list: string) {
    return app.evaluate(`
      import { seo } from 'site-seo';
      import { social } from 'site-social';
      import { render } from 'site';
      console.log(JSON.stringify(await render(${list})));`);
  }

  const PAGE = {
    title: 'Home > seo on / for tea,share > host > social',
    footer: 'Footer > social',
  };

  before(() => {
    site1 = publish('site', '1.0.0', SITE_1);
    plugins = [
      publish('site-seo', '1.0.0', SEO, site1),
      publish('site-social', '1.0.0', SOCIAL, site1),
    ];
  });

  describe('on the host that they were written for', () => {
    const MAIN = `
      import { PluginAPI, Plugins, type Plugin } from 'hookwright';
      import { hooks, type SiteHooks } from 'site';
      import { seo } from 'site-seo';
      import { social } from 'site-social';

      export const installed: Plugin<SiteHooks>[] = [seo, social];
      const plugins = new Plugins(new PluginAPI({ hooks }));
      plugins.register(seo);
      plugins.register(social);`;
    let app: Project;

    before(() => (app = createApp(site1, { 'main.ts': MAIN })));

    it('run, with no warning', () => {
      expect(render(app, '[seo, social]')).to.deep.equal({ ...PAGE, warnings: [] });
    });

    it('run without the plugin that one of them listens to', () => {
      expect(render(app, '[social]').title).to.equal('Home > host > social');
    });

    it('fit in one typed list, although one has hooks of its own', () => {
      expect(() => app.compile({ declaration: true })).not.to.throw();
    });

    it('can be registered if each has its own copy of this release', () => {
      const linked = createApp(site1, { 'main.ts': MAIN });
      for (const name of ['site-seo', 'site-social']) {
        const copy = `node_modules/${name}/node_modules/hookwright`;
        cpSync(linked.path('node_modules/hookwright'), linked.path(copy), { recursive: true });
        // tsc takes two packages of one name and version for the same one.
        const manifest = JSON.parse(linked.read(`${copy}/package.json`));
        manifest.version += `+${name}`;
        linked.write({ [`${copy}/package.json`]: JSON.stringify(manifest) });
      }
      linked.compile({ declaration: true });
      expect(render(linked, '[seo, social]')).to.include(PAGE);
    });
  });

  describe('on the next version, which renames one hook and deprecates another', () => {
    let page: typeof PAGE & { warnings: string[] };

    before(() => (page = render(createApp(publish('site', '2.0.0', SITE_2)), '[seo, social]')));

    it("run unchanged, in order with the host's callback on the new name", () => {
      expect(page).to.include(PAGE);
    });

    it('are each named in a warning about the former name', () => {
      const warnings = page.warnings.filter((text) => text.includes('"page_title"'));
      expect(warnings.map((text) => /plugin "(\w+)"/.exec(text)![1])).to.deep.equal([
        'seo',
        'social',
      ]);
    });

    it("get the host's advice on the deprecated hook", () => {
      expect(page.warnings.find((text) => text.includes('"footer_html"')))
        .to.contain('Sharing.sign of plugin "social"')
        .and.match(/Since 2\.0\. Use a template\.$/);
    });
  });
});
