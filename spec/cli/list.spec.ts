import { expect } from 'chai';
import { REORDERED, SPELLINGS } from '../support/plugin-folders.ts';
import { Project } from '../support/project.ts';

describe('hookwright list', () => {
  const project = new Project({
    'plugins/a.js': `import { writeSync } from 'node:fs';
      console.log('noise'); writeSync(1, 'noise'); setInterval(() => {}, 1000); process.send('ready'); process.send({ error: 'mine' });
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
  });

  it('says so if there are no subscribers', () => {
    expect(project.hookwright('list', 'empty').stdout).to.equal('No subscribers in empty.\n');
  });

  it('takes a single file', () => {
    const rows = JSON.parse(project.hookwright('list', 'plugins/a.js', '--json').stdout);
    expect(rows).to.have.length(1);
    expect(rows[0].file).to.equal('a.js');
  });

  describe('given options', () => {
    const withOptions = new Project({
      'a.js': `export class A { static actions = { init: { method: 'boot', id: 'a', once: true } }; boot() {} }`,
    });

    it('shows them in a column', () => {
      expect(withOptions.hookwright('list', '.').stdout.split('\n')).to.deep.equal([
        'Hook  Priority  Kind    Callback  File  Options',
        "init  10        action  A.boot    a.js  id: 'a', once: true",
        '',
      ]);
    });

    it('adds them to the JSON', () => {
      const [row] = JSON.parse(withOptions.hookwright('list', '.', '--json').stdout);
      expect(row).to.include({ id: 'a', once: true });
    });
  });

  it('shows before and after, and the order that they give', () => {
    expect(new Project(REORDERED).hookwright('list', 'plugins').stdout.split('\n')).to.deep.equal([
      'Hook   Priority  Kind    Callback   File  Options',
      "title  10        filter  Mark.mark  c.js  before: 'b'",
      "title  10        filter  Mark.mark  b.js  id: 'b'",
      String.raw`title  10        filter  Mark.mark  a.js  after: ['b', 'it\'s absent']`,
      '',
    ]);
  });

  it('lists by priority the callbacks that cannot be added together', () => {
    const withId = (priority: number) =>
      `export class A { static actions = { init: { method: 'boot', id: 'a', priority: ${priority} } }; boot() {} }`;
    const clashing = new Project({ 'a.js': withId(20), 'b.js': withId(5) });
    const rows: { file: string }[] = JSON.parse(clashing.hookwright('list', '.', '--json').stdout);
    expect(rows.map(({ file }) => file)).to.deep.equal(['b.js', 'a.js']);
  });

  describe('given a hook name with control characters', () => {
    const hook = 'a\u001b\u007f\u009b\u202e\n';
    const withControls = new Project({
      'a.js': `export class A { static actions = { ${JSON.stringify(hook)}: 'boot' }; boot() {} }`,
    });

    for (const [form, flags] of Object.entries({ table: [], JSON: ['--json'] })) {
      it(`escapes them in the ${form}`, () => {
        expect(withControls.hookwright('list', '.', ...flags).stdout).to.contain(
          String.raw`a\u001b\u007f\u009b\u202e\n`,
        );
      });
    }
  });

  it('prints only JSON, and ends, though a module logs and leaves a timer', () => {
    const { status, stdout, stderr } = project.hookwright('list', 'plugins', '--json');
    expect(status).to.equal(0);
    expect(stderr).to.equal('noise\nnoise');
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
