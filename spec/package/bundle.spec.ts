import { expect } from 'chai';
import { bundle, sizeOf } from '../support/bundle.ts';
import { bundledSources } from '../support/bundled-sources.ts';
import { ENTRIES } from '../support/entries.ts';

const PORTABLE_ENTRIES = ENTRIES.filter((entry) => entry !== 'hookwright/node');
const IMPORT_ALL = PORTABLE_ENTRIES.map((entry) => `export * from '${entry}';`).join('\n');
const REQUIRE_ALL = PORTABLE_ENTRIES.map((entry) => `console.log(require('${entry}'));`).join('\n');

describe('a bundle', () => {
  const DECORATORS = 'Action, Filter, Hook, Shortcode';
  const DEFINITIONS = 'defineHooks, defineAction, defineFilter, defineAsyncFilter';

  const BUDGETS = { [DECORATORS]: 2500, Shortcodes: 5000, [DEFINITIONS]: 7000 };
  for (const [names, bytes] of Object.entries(BUDGETS)) {
    it(`of ${names} is at most ${bytes} bytes, minified and gzipped`, () => {
      expect(sizeOf(names)).to.be.at.most(bytes);
    });
  }

  // These two miss their budgets; docs/performance.md says why. `excess` may only go down.
  const MISSED_BUDGETS = [
    { names: 'PluginAPI', budget: 11_500, excess: 291 },
    { names: 'PluginAPI, EventManager', budget: 18_500, excess: 455 },
  ];
  for (const { names, budget, excess } of MISSED_BUDGETS) {
    it(`of ${names} misses its budget of ${budget} bytes by no more than ${excess}`, () => {
      expect(sizeOf(names) - budget).to.be.at.most(excess);
    });
  }

  for (const names of [DECORATORS, 'Shortcodes', DEFINITIONS]) {
    it(`of only ${names} leaves out the engine and the manager`, () => {
      const sources = bundledSources(`export { ${names} } from 'hookwright';`);
      const heavyParts =
        /^src\/(core\/(plugin-api|engine)\.ts|compiler|ownership|plugins|subscribers)/;
      expect(sources).not.to.deep.equal([]);
      expect(sources.filter((source) => heavyParts.test(source))).to.deep.equal([]);
    });
  }

  it('of only PluginAPI leaves out all but the engine', () => {
    const sources = bundledSources("export { PluginAPI } from 'hookwright';");
    const folders = new Set(sources.map((source) => source.split('/')[1]));
    expect([...folders]).to.have.members(['collections', 'compiler', 'core', 'validation']);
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
    expect(bundledSources(IMPORT_ALL)).to.include('src/compiler/compile.ts');
  });

  for (const condition of ['edge-light', 'workerd', 'worker']) {
    describe(`with the ${condition} condition`, () => {
      const options = { conditions: [condition, 'module'] };

      it('generates no code if the entries are imported', () => {
        expect(bundle(IMPORT_ALL, options)).not.to.match(/\b(Function|eval)\(/);
      });

      it('has no code generator', () => {
        const sources = bundledSources(IMPORT_ALL, options.conditions);
        expect(sources).to.include('src/core/plugin-api.ts');
        expect(sources).not.to.include('src/compiler/compile.ts');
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
