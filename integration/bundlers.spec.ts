import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { ToolProject, useTools } from './tool-project.ts';

const FILES = {
  'required.cjs': "module.exports = require('hookwright').PluginAPI;",
  'main.js': `
    import { PluginAPI } from 'hookwright';
    import RequiredPluginAPI from './required.cjs';
    const api = new PluginAPI({ compile: true });
    api.addFilter('count', (count) => count + 1);
    let count = 0;
    for (let run = 0; run < 5000; run++) count = api.applyFilters('count', count);
    console.log(JSON.stringify({ count, isOneCopy: PluginAPI === RequiredPluginAPI }));`,
};

/** Each bundles `main.js` into `out/main.js`, with these conditions beside the usual ones. */
const BUNDLERS: Record<string, (project: ToolProject, conditions: string[]) => void> = {
  esbuild(project, conditions) {
    buildSync({
      absWorkingDir: project.folder,
      entryPoints: ['main.js'],
      outdir: 'out',
      bundle: true,
      conditions: conditions.length ? conditions : undefined,
      logLevel: 'error',
    });
  },
  vite(project, conditions) {
    project.write({
      'bundle.js': `import { build, defaultClientConditions } from 'vite';
        await build({
          resolve: { conditions: [...${JSON.stringify(conditions)}, ...defaultClientConditions] },
          build: { outDir: 'out', minify: false, lib: { entry: 'main.js', formats: ['es'], fileName: 'main' } },
        });`,
    });
    project.node('bundle.js');
  },
  webpack(project, conditions) {
    project.write({
      'bundle.js': `import { resolve } from 'node:path';
        import { promisify } from 'node:util';
        import webpack from 'webpack';
        const stats = await promisify(webpack)({
          entry: './main.js',
          mode: 'production',
          optimization: { minimize: false },
          output: { path: resolve('out') },
          resolve: { conditionNames: [...${JSON.stringify(conditions)}, '...'] },
        });
        if (stats.hasErrors()) throw new Error(stats.toString());`,
    });
    project.node('bundle.js');
  },
};

for (const [name, bundle] of Object.entries(BUNDLERS)) {
  for (const conditions of [[], ['edge-light'], ['workerd', 'worker', 'browser']]) {
    const isEdge = conditions.length > 0;

    describe(`a bundle by ${name} ${isEdge ? `for ${conditions[0]}` : 'for browsers'}`, () => {
      let project: ToolProject;
      let result: { count: number; isOneCopy: boolean };
      useTools();
      before(() => {
        project = new ToolProject(FILES);
        bundle(project, conditions);
        result = JSON.parse(project.node('out/main.js'));
      });

      it('runs a hot hook', () => {
        expect(result.count).to.equal(5000);
      });

      it('holds one copy for import and require', () => {
        expect(result.isOneCopy).to.equal(true);
      });

      it(isEdge ? 'has no code generation' : 'has code generation', () => {
        expect(/\b(Function|eval)\(/.test(project.read('out/main.js'))).to.equal(!isEdge);
      });
    });
  }
}
