import { expect } from 'chai';
import { STRICT, TSC } from '../spec/support/project.ts';
import { ToolProject, useTools } from './tool-project.ts';

const FILES = {
  'main.ts': `
    import { EventManager } from 'hookwright';
    import { setDefaultEventManager, Filters } from 'hookwright/facades';
    export { inspect } from 'hookwright/inspect';
    export { discover } from 'hookwright/node';
    export { fromWordPressHooks } from 'hookwright/wordpress';
    export const manager = new EventManager();
    setDefaultEventManager(manager);
    Filters.add('title', (title: string) => title + '!');`,
  // With `declaration`, tsc must be able to write the host's type. No types of chai are loaded.
  'host.ts': `
    import { defineAction, defineHooks, type ActionMap, type HooksOf } from 'hookwright';
    import { createTestHost, watchHook } from 'hookwright/testing';
    const hooks = defineHooks({ init: defineAction<[]>() });
    const cache = { name: 'cache', hooks: defineHooks({ purged: defineAction<[path: string]>() }) };
    export const actions: ActionMap<Date, HooksOf<typeof hooks>> = {};
    actions.init = 'getTime';
    export async function createHost() {
      const host = await createTestHost({ hooks, plugins: [cache] });
      watchHook(host.api, 'purged', (path) => path.length);
      // @ts-expect-error: an unknown hook
      watchHook(host.api, 'prged', () => {});
      return host;
    }`,
  // An ES module takes the manager from CommonJS, so both must see one type and one class.
  'use.mts': `
    import { EventManager } from 'hookwright';
    import { manager } from './main.js';
    const typed: EventManager = manager;
    if (!(typed instanceof EventManager)) throw new Error('The package was loaded twice.');
    console.log(typed.api.applyFilters('title', 'works'));`,
  'tsconfig.json': JSON.stringify({
    compilerOptions: { ...STRICT, module: 'node16', declaration: true },
  }),
};

describe('a CommonJS project with module: node16', () => {
  useTools();

  it('compiles with TypeScript 5.4, and runs', () => {
    const project = new ToolProject(FILES, 'commonjs');
    project.run('tsc');
    expect(project.node('use.mjs')).to.equal('works!\n');
  });

  it('compiles with the newest TypeScript, and runs', () => {
    const project = new ToolProject(FILES, 'commonjs');
    project.node(TSC);
    expect(project.node('use.mjs')).to.equal('works!\n');
  });
});
