import { cpSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import { Project } from '../spec/support/project.ts';
import { install, pack } from './pack.ts';

describe('the examples, on the packed package', function () {
  this.timeout(300_000);
  let project: Project;

  const run = (script: string) => project.exec('npm', 'run', '--silent', script);

  // The project is not named hookwright, so its files get the installed package and no source.
  before(() => {
    const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
    const { start, 'example:plugins': plugins } = scripts;
    const manifest = { type: 'module', scripts: { start, 'example:plugins': plugins } };
    const tools = new Project({}, ['.bin', 'esbuild', 'fastify', 'tsx', 'zod']);
    project = new Project({ 'package.json': JSON.stringify(manifest) }, [], tools);
    install(project, pack().tarball);
    for (const folder of ['examples', 'spec/recordings']) {
      cpSync(folder, project.path(folder), { recursive: true });
    }
  });

  it('npm start prints which hook fired, and what changed', () => {
    expect(run('start').split('\n')).to.deep.equal([
      'save_post fired with 1',
      'the_title fired with "hello world"',
      'the_content fired with "Hooks -- at last."',
      '  page: <h1>Hello World</h1><p id="post-1">Hooks – at last.</p>',
      '  page: <h1>Hello World</h1><p id="post-1">Hooks – at last.</p>',
      'save_post fired with 1',
      '  PostCache forgot post 1',
      'the_title fired with "hello again"',
      'the_content fired with "Edited."',
      '  page: <h1>Hello Again</h1><p id="post-1">Edited.</p>',
      '',
    ]);
  });

  it('npm run example:plugins serves two tenants, vetoes an order, and switches and upgrades a plugin', () => {
    expect(run('example:plugins').match(/(?<=^ {2})\d.*/gm)).to.deep.equal([
      '200 {"title":"Teapot","price":1080,"currency":"EUR"}',
      '200 {"title":"Teapot, picked for ada","price":950,"currency":"USD"}',
      '201 {"product":"Teapot","quantity":8}',
      '403 {"message":"The order was refused."}',
      String.raw`409 {"message":"Plugin \"currency\": it is required by \"tax\". Deactivate those first, or pass { cascade: true }."}`,
      '200 {"name":"tax","isActive":false,"requires":["currency"]}',
      '200 {"title":"Teapot","price":900,"currency":"EUR"}',
      '200 {"name":"tax","isActive":true,"requires":["currency"]}',
      '200 {"title":"Teapot","price":1125,"currency":"EUR"}',
    ]);
  });

  it('replays the recorded WordPress request with the same calls, order and answers', () => {
    const tally = project.evaluate(
      `import { PluginAPI } from 'hookwright';
      import { FrontPage } from './spec/recordings/front-page.ts';
      console.log(JSON.stringify(new FrontPage().serve(new PluginAPI())));`,
      '--import=tsx',
    );
    expect(tally).to.deep.equal({ calls: 1482, strayCalls: 0, wrongRuns: 0, wrongAnswers: 0 });
  });
});
