import { resolve } from 'node:path';
import { expect } from 'chai';
import { Project } from '../support/project.ts';

describe('the examples', () => {
  const project = new Project();
  const run = (file: string) =>
    project.node(resolve('node_modules/tsx/dist/cli.mjs'), resolve('examples', file));

  it('blog prints which hook fired, and what changed', () => {
    expect(run('blog/main.ts').split('\n')).to.deep.equal([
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

  it('inspect finds its two mistakes, and writes the report', () => {
    expect(run('blog/inspect.ts').match(/^[a-z-]+: \S+/gm)).to.deep.equal([
      'duplicate: PostCache.clear',
      'remove-missed: Typography.dashes',
    ]);
    expect(project.read('hookwright-report.html')).to.contain('PostCache.clear');
  });

  it('plugins serves two tenants, vetoes an order, and switches and upgrades a plugin', () => {
    expect(run('plugins/main.ts').match(/(?<=^ {2})\d.*/gm)).to.deep.equal([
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
});
