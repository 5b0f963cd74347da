import { execFileSync } from 'node:child_process';
import { build } from 'esbuild';
import { Project } from '../spec/support/project.ts';
import {
  describeTwoCopies,
  importCopy,
  itRunsUnderPlugins,
  type Copy,
} from '../spec/support/two-copies.ts';

/** The commit of version 0.1.0. */
const RELEASE = '4192d5d';

describe('the released version beside this one', () => {
  let released: Copy;
  let current: Copy;

  before(async () => {
    const project = new Project({}, []);
    execFileSync('git', ['archive', '--output', project.path('released.tar'), RELEASE, 'src']);
    project.exec('tar', '-xf', 'released.tar');
    project.write({ 'node_modules/released/package.json': '{ "type": "module" }' });
    await build({
      absWorkingDir: project.folder,
      entryPoints: { index: 'src/index.ts', facades: 'src/facades/index.ts' },
      outdir: 'node_modules/released/dist',
      bundle: true,
      splitting: true,
      format: 'esm',
      target: 'es2022',
    });
    project.copyPackage('current');
    released = await importCopy(project, 'released');
    current = await importCopy(project, 'current');
  });

  describeTwoCopies('in a plugin', () => ({ host: current, plugin: released }));
  describeTwoCopies('in the host', () => ({ host: released, plugin: current }));

  itRunsUnderPlugins(() => ({ host: current, plugin: released }));
});
