import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect } from 'chai';
import { Project } from '../support/project.ts';

describe('the examples', () => {
  const project = new Project();
  const run = (file: string) =>
    project.node(resolve('node_modules/tsx/dist/cli.mjs'), resolve('examples', file));

  it('inspect finds its two mistakes, and writes the report', () => {
    expect(run('blog/inspect.ts').match(/^[a-z-]+: \S+/gm)).to.deep.equal([
      'duplicate: PostCache.clear',
      'remove-missed: Typography.dashes',
    ]);
    expect(project.read('hookwright-report.html')).to.contain('PostCache.clear');
  });

  it("has a reference of the shop's hooks that is up to date", () => {
    const [hooks, page] = ['hooks.ts', 'HOOKS.md'].map((file) => resolve('examples/plugins', file));
    const { status, stderr } = project.hookwright('docs', hooks, '--out', page, '--check');
    expect(status, stderr).to.equal(0);
  });

  it("offers subscribers in the shop's reference that compile", () => {
    const shop = new Project({ 'hooks.ts': readFileSync('examples/plugins/hooks.ts', 'utf8') }, [
      'hookwright',
      'zod',
    ]);
    const page = readFileSync('examples/plugins/HOOKS.md', 'utf8');
    const subscribers = page.match(/(?<=^```ts\n).*?(?=^```$)/gms)!;
    for (const [index, code] of subscribers.entries()) shop.write({ [`${index}.ts`]: code });
    expect(subscribers).to.have.lengthOf(5);
    expect(() => shop.compile({ noEmit: true, skipLibCheck: true })).not.to.throw();
  });
});
