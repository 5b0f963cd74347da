import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { Project } from '../../support/project.ts';

describe('the place where a callback was added', () => {
  const program = `import { EventManager } from 'hookwright';
import { inspect } from 'hookwright/inspect';
const manager = new EventManager();
const inspector = inspect(manager.api);
manager.addSubscriber({ action__init() {} }); // here
console.log(inspector.explain('init'));`;

  it("is in the user's code, with and without source maps", () => {
    const project = new Project({ 'my (app)/main.js': program });
    expect(project.node('my (app)/main.js')).to.match(/main\.js:5:9\)/);
    expect(project.node('--enable-source-maps', 'my (app)/main.js')).to.match(/main\.js:5:9\)/);
  });

  it('is found in a bundle too', () => {
    const project = new Project({ 'main.js': program });
    buildSync({
      absWorkingDir: project.folder,
      entryPoints: ['main.js'],
      outfile: 'out.js',
      bundle: true,
      logLevel: 'error',
    });
    const line = Number(/out\.js:(\d+)/.exec(project.node('out.js'))![1]);
    expect(project.read('out.js').split('\n')[line - 1]).to.contain('manager.addSubscriber({');
  });
});
