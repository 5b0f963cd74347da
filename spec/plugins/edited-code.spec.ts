import { expect } from 'chai';
import { Project } from '../support/project.ts';

/** A plugin and its helper in both formats. Each tells its version, and that of the helper. */
const filesOf = (version) => ({
  'plugin/main.js': `import helper from './helper.js';
    export const versions = ['${version}', helper];
    export class Main { filter__versions() { return versions; } }`,
  'plugin/helper.js': `export default '${version}';`,
  'plugin/main.cjs': `exports.versions = ['${version}', require('./helper.cjs')];`,
  'plugin/helper.cjs': `module.exports = '${version}';`,
});

/** Loads the old version, edits its files, and gives what `load` then gets. */
const versionsAfterEdit = (load) =>
  new Project(filesOf('old')).evaluate(`
    import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
    import { createRequire } from 'node:module';
    import { PluginAPI, Plugins } from 'hookwright';
    import { discover } from 'hookwright/node';

    const require = createRequire(import.meta.url);
    const api = new PluginAPI();
    const plugins = new Plugins(api);
    async function upgrade(file, options) {
      await plugins.replace({ name: 'main', setup: ({ registry }) => discover(file, registry, options) });
      return { versions: api.applyFilters('versions') };
    }
    plugins.register({ name: 'main' });
    await plugins.activate('main');
    await upgrade('plugin/main.js');
    require('./plugin/main.cjs');

    for (const [file, text] of Object.entries(${JSON.stringify(filesOf('new'))})) writeFileSync(file, text);
    cpSync('plugin', 'copy', { recursive: true });
    symlinkSync('plugin', 'link', 'junction');
    const loaded = await Promise.resolve((${load})).catch((error) => ({ versions: error.message }));
    console.log(JSON.stringify(loaded.versions));
  `);

describe('after a file is edited', () => {
  for (const file of ['plugin/main.js', 'link/main.js']) {
    it(`an upgrade that discovers ${file} again is refused`, () => {
      expect(versionsAfterEdit(`upgrade('${file}')`)).to.match(
        /old version stays.*in a new folder/,
      );
    });
  }

  const ROWS = {
    "upgrade('copy/main.js')": ['new', 'new'],
    "require('./copy/main.cjs')": ['new', 'new'],
    "import('./plugin/main.js?v=2')": ['new', 'old'],
    "upgrade('plugin/main.js', { import: (url) => import(url + '?v=2') })": ['new', 'old'],
    "import('./plugin/main.cjs?v=2')": ['old', 'old'],
    "delete require.cache[require.resolve('./plugin/main.cjs')], require('./plugin/main.cjs')": [
      'new',
      'old',
    ],
  };
  for (const [load, [file, helper]] of Object.entries(ROWS)) {
    it(`${load} gets the ${file} file and the ${helper} helper`, () => {
      expect(versionsAfterEdit(load)).to.deep.equal([file, helper]);
    });
  }
});
