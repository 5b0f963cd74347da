import { expect } from 'chai';
import { Project } from '../../support/project.ts';

const IMPORT = "import { defineAction, defineHooks } from 'hookwright';";
const HOOKS = `${IMPORT}
export const hooks = defineHooks({
  /**
   * A post was saved.
   * It may be a draft.
   */
  save_post: defineAction(),
});
`;

const asOnWindows = (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;

describe('hookwright docs', () => {
  let project: Project;
  let page: string;

  const docs = (...args: string[]) => project.hookwright('docs', ...args);
  const check = () => docs('hooks.js', '--out', 'HOOKS.md', '--check');

  before(() => {
    project = new Project({ 'hooks.js': HOOKS });
    page = docs('hooks.js').stdout;
  });
  beforeEach(() => project.write({ 'hooks.js': HOOKS, 'HOOKS.md': page }));

  it('writes with --out what it prints without', () => {
    expect(docs('hooks.js', '--out', 'new/HOOKS.md').stdout).to.equal(
      'Wrote new/HOOKS.md, with 1 hook.\n',
    );
    expect(project.read('new/HOOKS.md')).to.equal(page);
  });

  it('writes its page again when a definition has changed', () => {
    project.write({ 'hooks.js': HOOKS.replace('()', '({ timeout: 50 })') });
    docs('hooks.js', '--out', 'HOOKS.md');
    expect(project.read('HOOKS.md')).to.contain('longer than 50 ms');
  });

  it('leaves a file alone that it did not write', () => {
    project.write({ 'HOOKS.md': '# My notes' });
    expect(docs('hooks.js', '--out', 'HOOKS.md').stderr).to.contain(
      'HOOKS.md: hookwright docs did not write it.',
    );
    expect(project.read('HOOKS.md')).to.equal('# My notes');
  });

  it('fails --check, and writes nothing, when a doc comment has changed', () => {
    project.write({ 'hooks.js': HOOKS.replace('draft', 'page') });
    const { status, stderr } = check();
    expect(status).to.equal(1);
    expect(stderr).to.contain('HOOKS.md is stale.');
    expect(project.read('HOOKS.md')).to.equal(page);
  });

  it('fails --check when there is no page', () => {
    expect(docs('hooks.js', '--out', 'missing.md', '--check').status).to.equal(1);
  });

  it('passes --check for a page with CRLF and a byte order mark', () => {
    project.write({ 'HOOKS.md': asOnWindows(page) });
    expect(check().stdout).to.equal('HOOKS.md is up to date.\n');
  });

  it('passes --check for a module with CRLF and a byte order mark', () => {
    project.write({ 'hooks.js': asOnWindows(HOOKS) });
    expect(check().stdout).to.equal('HOOKS.md is up to date.\n');
  });

  it('is not disturbed by what the module prints or leaves running', () => {
    project.write({ 'hooks.js': `${HOOKS} console.log('noise'); setInterval(() => {}, 1000);` });
    expect(docs('hooks.js').stdout).to.equal(page);
  });

  const MISTAKES = {
    'missing.js': 'missing.js: there is no such file.',
    '.': '.: there is no such file.',
    'hooks.js --check': '--out HOOKS.md',
    'hooks.js --out=': '--out HOOKS.md',
    'hooks.js --json --out hooks.json': '--json only prints.',
    'none.js': 'none.js: it has no hooks. Export what defineHooks() returns.',
    'twice.js': 'twice.js: its exports define "save_post" twice.',
  };
  for (const [args, message] of Object.entries(MISTAKES)) {
    it(`refuses "${args}"`, () => {
      project.write({
        'none.js': 'export const hooks = { save_post: {} };',
        'twice.js': `${HOOKS} export const old = defineHooks({ save_post: defineAction() });`,
      });
      const { status, stderr } = docs(...args.split(' '));
      expect(status).to.equal(1);
      expect(stderr).to.contain(message);
    });
  }
});
