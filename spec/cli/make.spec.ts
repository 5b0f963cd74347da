import { expect } from 'chai';
import { Project } from '../support/project.ts';

describe('hookwright make-action and make-filter', () => {
  it('write subscribers that compile and are found, whatever the hook is called', () => {
    const [project, hook] = [new Project(), `it's "odd" \\ \n*/`];
    project.hookwright('make-action', 'post-cache', '--dir', 'src/plugins');
    project.hookwright('make-action', 'Proto', '--dir', 'src/plugins', '--hook', '__proto__');
    project.hookwright('make-filter', 'Été', '--dir', 'src/plugins', '--hook', hook);
    project.compile({ noEmit: true });
    const rows: { hook: string; kind: string; file: string }[] = JSON.parse(
      project.hookwright('list', 'src', '--json').stdout,
    );
    expect(rows.map((row) => [row.hook, row.kind, row.file])).to.deep.equal([
      ['__proto__', 'action', 'plugins/Proto.ts'],
      ['init', 'action', 'plugins/PostCache.ts'],
      [hook, 'filter', 'plugins/Été.ts'],
    ]);
  });

  it('never overwrite', () => {
    const project = new Project({ 'Seo.ts': 'mine' });
    const { status, stderr } = project.hookwright('make-filter', 'Seo');
    expect(status).to.equal(1);
    expect(stderr).to.equal('hookwright: Seo.ts already exists, and was left as it is.\n');
    expect(project.read('Seo.ts')).to.equal('mine');
  });
});
