import { expect } from 'chai';
import { Project } from '../support/project.ts';

describe('a package that exports its definitions', () => {
  const project = new Project({}, []);

  before(() => {
    // Through a link, tsc would reach files that the package does not export.
    project.copyPackage('hookwright');
    project.write({
      'hooks.ts': `
        import { defineAction, defineFilter, defineHooks, PluginAPI } from 'hookwright';
        export const hooks = defineHooks({
          /** The heading of a page. */
          title: defineFilter<[title: string]>(),
          'saved_*': defineAction<[id: number]>(),
        });
        export const api = new PluginAPI({ hooks });
        export const rows = api.getCallbacks('title');`,
      'seo.ts': `
        import type { Plugin } from 'hookwright';
        export const seo = { name: 'seo', setup: (context) => context.signal } satisfies Plugin;`,
    });
    project.compile({ declaration: true, outDir: 'built', skipLibCheck: true });
  });

  it('keeps their doc comments in its declaration file', () => {
    expect(project.read('built/hooks.d.ts')).to.contain('The heading of a page.');
  });

  it('gives its users their types', () => {
    project.write({
      'plugin.ts': `
        import { PluginAPI } from 'hookwright';
        import { api, hooks } from './built/hooks.js';
        new PluginAPI({ hooks }).applyFilters('title', 'a').toUpperCase();
        api.doAction('saved_post', 1);
        // @ts-expect-error: a wrong argument
        api.doAction('saved_post', 'a');`,
    });
    expect(() => project.compile({ noEmit: true, skipLibCheck: true })).not.to.throw();
  });
});
