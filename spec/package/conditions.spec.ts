import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { PluginAPI } from '../../src/index.ts';
import { ENTRIES } from '../support/entries.ts';
import { Project } from '../support/project.ts';

/** The entries for which `import` and `require` find different files. */
function entriesWithTwoCopies(...flags: string[]) {
  const program = `import { createRequire } from 'node:module';
    import { fileURLToPath } from 'node:url';
    const require = createRequire(import.meta.url);
    const differs = (entry) => require.resolve(entry) !== fileURLToPath(import.meta.resolve(entry));
    console.log(JSON.stringify(${JSON.stringify(ENTRIES)}.filter(differs)));`;
  // This flag turns the module-sync condition off, which only Node has.
  return new Project().evaluate(program, '--no-experimental-require-module', ...flags);
}

describe("the package's export conditions", () => {
  for (const condition of ['module', 'bun']) {
    it(`give import and require the same file under ${condition}`, () => {
      expect(entriesWithTwoCopies(`--conditions=${condition}`)).to.deep.equal([]);
    });
  }

  it('give require other files where it cannot load an ES module', () => {
    expect(entriesWithTwoCopies()).to.deep.equal(ENTRIES);
  });
});

describe('the key by which copies of the package share their state', () => {
  it("has the package's version, so that no other version shares it", () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(Object.getOwnPropertySymbols(new PluginAPI())).to.include(
      Symbol.for(`hookwright@${version}`),
    );
  });
});
