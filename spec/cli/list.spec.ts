import { expect } from 'chai';
import { SPELLINGS } from '../support/plugin-folders.ts';
import { Project } from '../support/project.ts';

describe('hookwright list', () => {
  const project = new Project({
    'plugins/a.js': `import { writeSync } from 'node:fs';
      console.log('noise'); writeSync(1, 'noise'); setInterval(() => {}, 1000); process.send('ready');
      export class Cache { constructor(db) {} static actions = { save: ['clear', Infinity] }; clear() {} }`,
    'plugins/b/seo.ts': `/** @hook save 5 */ export class Seo { invoke(): void {} filter__a_title(): void {} }`,
    'empty/.keep': '',
  });

  it('prints a table in run order', () => {
    expect(project.hookwright('list', 'plugins').stdout.split('\n')).to.deep.equal([
      'Hook     Priority  Kind    Callback             File',
      'a_title  10        filter  Seo.filter__a_title  b/seo.ts',
      'save     5         hook    Seo.invoke           b/seo.ts',
      'save     Infinity  action  Cache.clear          a.js',
      '',
    ]);
    expect(project.hookwright('list', 'empty').stdout).to.equal('No subscribers in empty.\n');
  });

  it('prints only JSON, and ends, though a module logs and leaves a timer', () => {
    const { status, stdout, stderr } = project.hookwright('list', 'plugins', '--json');
    expect([status, stderr]).to.deep.equal([0, 'noise\nnoise']);
    expect(JSON.parse(stdout)[2]).to.deep.equal({
      hook: 'save',
      priority: 'Infinity',
      kind: 'action',
      class: 'Cache',
      method: 'clear',
      file: 'a.js',
    });
  });

  for (const spelling of ['an index file', 'an anonymous default export']) {
    it(`names the class and its own file, with ${spelling}`, () => {
      const [row] = JSON.parse(
        new Project(SPELLINGS[spelling]).hookwright('list', '.', '--json').stdout,
      );
      expect(row).to.include({ class: 'Mark', file: 'mark.js' });
    });
  }
});
