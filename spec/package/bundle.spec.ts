import { expect } from 'chai';
import { bundle, sizeOf } from '../support/bundle.ts';
import { bundledSources } from '../support/bundled-sources.ts';
import { ENTRIES } from '../support/entries.ts';

const PORTABLE_ENTRIES = ENTRIES.filter((entry) => entry !== 'hookwright/node');
const IMPORT_ALL = PORTABLE_ENTRIES.map((entry) => `export * from '${entry}';`).join('\n');
const REQUIRE_ALL = PORTABLE_ENTRIES.map((entry) => `console.log(require('${entry}'));`).join('\n');

describe('a bundle', () => {
  it('of PluginAPI is at most 15,000 bytes, minified and gzipped', () => {
    expect(sizeOf('PluginAPI')).to.be.at.most(15_000);
  });

  it('with EventManager is at most 23,000', () => {
    expect(sizeOf('PluginAPI, EventManager')).to.be.at.most(23_000);
  });

  describe('of PluginAPI and EventManager', () => {
    const optionalParts = {
      decorators: /\/decorators\.ts$/,
      Registry: /\/registry\.ts$/,
      AutoSubscriber: /\/auto-subscriber\.ts$/,
      deferCalls: /\/defer-calls\.ts$/,
      toSource: /\/to-source\.ts$/,
      Shortcodes: /^src\/shortcodes\/shortcodes\.ts$/,
      'hook definitions': /^src\/definitions\//,
      Plugins: /^src\/plugins\//,
      'the facades': /^src\/facades\//,
      'the inspector': /^src\/inspect\//,
      'the WordPress bridge': /^src\/wordpress\//,
    };
    let allSources: string[];
    let sources: string[];
    before(() => {
      allSources = bundledSources(IMPORT_ALL);
      sources = bundledSources("export { EventManager, PluginAPI } from 'hookwright';");
    });

    for (const [part, pattern] of Object.entries(optionalParts)) {
      it(`leaves out ${part}`, () => {
        const isOfPart = (source: string) => pattern.test(source);
        expect(allSources.filter(isOfPart), 'in a bundle of everything').not.to.deep.equal([]);
        expect(sources.filter(isOfPart)).to.deep.equal([]);
      });
    }
  });

  it('can generate code', () => {
    expect(bundle(IMPORT_ALL)).to.contain('new Function');
  });

  for (const condition of ['edge-light', 'workerd', 'worker']) {
    describe(`with the ${condition} condition`, () => {
      const options = { conditions: [condition, 'module'] };

      it('generates no code if the entries are imported', () => {
        expect(bundle(IMPORT_ALL, options)).not.to.match(/\b(Function|eval)\(/);
      });

      it('leaves out what is not imported', () => {
        expect(bundle("export { PluginAPI } from 'hookwright';", options)).not.to.contain(
          'pluginDirUrl',
        );
      });

      it('generates no code if they are required', () => {
        expect(bundle(REQUIRE_ALL, options)).not.to.match(/\b(Function|eval)\(/);
      });
    });
  }
});
