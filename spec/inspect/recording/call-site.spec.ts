import { expect } from 'chai';
import { buildSync, transformSync } from 'esbuild';
import { Project } from '../../support/project.ts';

/** Each hook is named on the line that should be reported for it. */
const PROGRAM = `import { AutoSubscriber, EventManager, Plugins, Registry } from 'hookwright';
import { Actions, getDefaultEventManager } from 'hookwright/facades';
import { inspect } from 'hookwright/inspect';
async function main() {
  const manager = getDefaultEventManager();
  const { api } = manager;
  const inspector = inspect(api);
  const subscriber = (hook) => ({ ['action__' + hook]() {} });
  api.addAction('by_hand', () => {});
  api.addAction('constrained', () => {}, { after: 'other' });
  Actions.add('facade', () => {});
  Actions.add('facade_class', [class { run() {} }, 'run']);
  manager.addSubscriber(subscriber('subscriber'));
  class Auto extends AutoSubscriber {
    constructor() { super(manager, { declarations: [{ kind: 'action', hook: 'auto', method: 'run' }] }); }
    run() {}
  }
  new Auto();
  const load = () => class {};
  manager.addLazySubscriber(load, [{ kind: 'action', hook: 'lazy', method: 'run' }]);
  const old = subscriber('old');
  manager.addSubscriber(old);
  manager.replaceSubscriber(old, subscriber('replacement'));
  new Registry(manager).addAction('registry', () => {});
  const deferred = new Registry(new EventManager(api), { defer: true });
  deferred.addAction('deferred', () => {});
  deferred.parse(subscriber('parsed'));
  deferred.register();
  const plugins = new Plugins(manager);
  plugins.register({ name: 'seo', subscribers: [subscriber('listed')] });
  plugins.register({
    name: 'tax',
    async setup({ api, registry }) {
      api.addAction('setup_api', () => {});
      await null;
      registry.addAction('setup_registry', () => {});
      registry.parse(subscriber('setup_parsed'));
    },
  });
  await plugins.activate('seo');
  await plugins.activate('tax');
  for (const hook of process.argv.slice(2)) console.log(inspector.explain(hook).split('\\n')[1]);
}
main();`;

const HOOKS = [
  'by_hand',
  'constrained',
  'subscriber',
  'lazy',
  'replacement',
  'registry',
  'deferred',
  'parsed',
  'listed',
  'setup_api',
  'setup_registry',
  'setup_parsed',
];

/** These add through another public method. In a bundle, no file tells their frames from the user's. */
const FORWARDED_HOOKS = ['facade', 'facade_class', 'auto'];

describe('the place where a callback was added', () => {
  let project: Project;
  before(() => {
    project = new Project({
      'my (app)/main.js': PROGRAM,
      // Jest, for one, gets this build.
      'built.cjs': transformSync(PROGRAM, { format: 'cjs' }).code.replace(
        /"hookwright(?:\/(\w+))?"/g,
        (_, entry = 'index') => `"./node_modules/hookwright/dist/cjs/${entry}.js"`,
      ),
    });
    for (const [outfile, minifyIdentifiers] of [
      ['inspect.js', false],
      ['small.js', true],
    ] as const) {
      buildSync({
        absWorkingDir: project.folder,
        entryPoints: ['my (app)/main.js'],
        outfile,
        bundle: true,
        minifyIdentifiers,
        logLevel: 'error',
      });
    }
  });

  const SETTINGS: [name: string, file: string, ...flags: string[]][] = [
    ['the ES modules', 'my (app)/main.js'],
    ['the ES modules and source maps', 'my (app)/main.js', '--enable-source-maps'],
    ['the CommonJS build', 'built.cjs'],
    ["a bundle that has the name of the inspector's file", 'inspect.js'],
    ['a bundle with minified names', 'small.js'],
  ];
  for (const [name, file, ...flags] of SETTINGS) {
    it(`is the user's line with ${name}`, () => {
      const hooks = name.includes('bundle') ? HOOKS : [...HOOKS, ...FORWARDED_HOOKS];
      const lines = project.read(file).split('\n');
      const rows = project.node(...flags, file, ...hooks).split('\n');
      for (const [index, hook] of hooks.entries()) {
        const [, path, line] = /added at (.*):(\d+):\d+/.exec(rows[index]!) ?? [];
        expect(decodeURI(path!), hook).to.contain(file);
        expect(lines[Number(line) - 1], hook).to.match(new RegExp(`["']${hook}["']`));
      }
    });
  }
});
