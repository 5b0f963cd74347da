// These tests run in a plain Node process, since the loader that runs the specs would step in.
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { marking, SPELLINGS } from '../../support/plugin-folders.ts';
import { discoverEach, Project, type Files } from '../../support/project.ts';

const HOST = `import { createRequire } from 'node:module';
  import { EventManager } from 'hookwright';
  import { discover } from 'hookwright/node';
  const require = createRequire(import.meta.url);
  const manager = new EventManager();
  const title = () => manager.api.applyFilters('title', '');`;

/** The value of an expression after `discover`, or the message that `discover` failed with. */
const afterDiscovery = (project: Project, expression = 'title()', ...flags: string[]) =>
  project.evaluate(
    `${HOST}
    const result = await discover('plugins', manager).then(async (found) => ${expression}, (error) => error.message);
    console.log(JSON.stringify(result));`,
    ...flags,
  );

const tsconfig = (compilerOptions: object) => ({
  'tsconfig.json': JSON.stringify({ compilerOptions }),
});
const COMMONJS = { 'package.json': '{ "type": "commonjs" }' };
const MARK = `export const mark: string = '!';`;
const METHOD = 'filter__title(title) { return title + mark; }';
const importing = (specifier: string) =>
  `import { mark } from '${specifier}'; export class A { ${METHOD} }`;

describe('discover in plain Node', () => {
  /** Each has a plugin that adds a `!` to the title. */
  const PROJECTS: Record<string, Files> = {
    './h.js for h.ts': { 'plugins/a.ts': importing('../h.js'), 'h.ts': MARK },
    './h.js for h.tsx': { 'plugins/a.ts': importing('../h.js'), 'h.tsx': MARK },
    './h.jsx for h.tsx': { 'plugins/a.ts': importing('../h.jsx'), 'h.tsx': MARK },
    './h.js for h.jsx': {
      'plugins/a.ts': importing('../h.js'),
      'h.jsx': `export const mark = '!';`,
    },
    './h.mjs for h.mts': { 'plugins/a.mts': importing('../h.mjs'), 'h.mts': MARK },
    './h.cjs for h.cts': { 'plugins/a.ts': importing('../h.cjs'), 'h.cts': MARK },
    './h for h.ts': { 'plugins/a.ts': importing('../h'), 'h.ts': MARK },
    './h for h/index.tsx': { 'plugins/a.ts': importing('../h'), 'h/index.tsx': MARK },
    'a specifier with a URL escape': { 'plugins/a.ts': importing('../h%231.js'), 'h#1.ts': MARK },
    paths: {
      ...tsconfig({ paths: { '@lib/*': ['./lib/*'] } }),
      'plugins/a.ts': importing('@lib/h.js'),
      'lib/h.ts': MARK,
    },
    'baseUrl, from a tsconfig.json that is extended': {
      'tsconfig.json': '{ /* shared */ "extends": "./base.json", }',
      'base.json': '{ "compilerOptions": { "baseUrl": "src" } }',
      'plugins/a.ts': importing('lib/h'),
      'src/lib/h.ts': MARK,
    },
    "a package's imports": {
      'package.json': '{ "type": "module", "imports": { "#lib/*": "./lib/*.js" } }',
      'plugins/a.ts': importing('#lib/h'),
      'lib/h.ts': MARK,
    },
    "a package's file without its extension": {
      'plugins/a.ts': importing('marks/h'),
      'node_modules/marks/package.json': '{}',
      'node_modules/marks/h.js': `exports.mark = '!';`,
    },
    'an index file that passes on types without saying so': {
      'plugins/a.ts': importing('../lib/index.js'),
      'lib/index.ts': `import { Name } from './h.js';
        export { Name, Name as Alias };
        export {
          Options, // Options
          /* a */ mark, type Size,
        } from './middle.js';`,
      'lib/middle.ts': `export { Options, Size, mark } from './h.js';`,
      'lib/h.ts': `export interface Options {} export type Name = string; export type Size = 1; ${MARK}`,
    },
    'an index file that passes on a renamed value, and all of a package': {
      'plugins/a.ts': importing('../index.js'),
      'index.ts': `export { Options, value as mark } from './h.js'; export * from 'node:path';`,
      'h.ts': `/*! A licence */ export interface Options {} export const value = '!';`,
    },
    'a file that passes on a type, by its tsconfig.json': {
      ...tsconfig({ experimentalDecorators: true }),
      'plugins/a.ts': `export { Options } from '../h.js';
        const mark = '!', inject = () => {};
        export class A { ${METHOD} set(@inject value) {} }`,
      'h.ts': 'export interface Options {}',
    },
    'a file that passes on types from .d.ts files': {
      'plugins/a.ts': `export { Options } from './types.js'; export { Size } from './sizes';
        ${importing('../h.js')}`,
      'plugins/types.d.ts': 'export interface Options {}',
      'plugins/sizes/index.d.ts': 'export type Size = 1;',
      'h.ts': MARK,
    },
    'an index file that passes on a type, from a file with a require that leads nowhere': {
      'plugins/a.ts': importing('../index.js'),
      'index.ts': `export { Options, mark } from './été.js';`,
      'été.ts': `export interface Options {} ${MARK}
        export const later = () => require('./build/addon.node');`,
    },
    'an index file that passes on a type and a value, by way of export *': {
      'plugins/a.ts': importing('../index.js'),
      'index.ts': `export { Options, mark } from './all.js';`,
      'all.ts': `export * from 'node:path'; export * from './h.js';`,
      'h.ts': `export interface Options {} ${MARK}`,
    },
    'paths and decorators, by the project that tsconfig.json refers to': {
      'tsconfig.json': `{
        "files": [], // Each part has a project of its own.
        "references": [{ "path": "./tsconfig.tools.json" }, { "path": "./tsconfig.app.json" },],
      }`,
      'tsconfig.tools.json': '{ "include": ["*.config.ts"] }',
      'tsconfig.app.json': JSON.stringify({
        compilerOptions: { experimentalDecorators: true, paths: { '@/*': ['./lib/*'] } },
        include: ['plugins/**/*.ts', 'lib'],
      }),
      'plugins/a.ts': `import { mark } from '@/h'; const inject = () => {};
        export class A { ${METHOD} set(@inject value) {} }`,
      'lib/h.ts': MARK,
    },
    'paths, by a project in references whose files are in what it extends': {
      'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      'tsconfig.app.json': '{ "extends": "./base.json" }',
      'base.json':
        '{ "compilerOptions": { "paths": { "@h": ["./h.ts"] } }, "include": ["plugins"] }',
      'plugins/a.ts': importing('@h'),
      'h.ts': MARK,
    },
    'JSON without an attribute': {
      'plugins/a.ts': `import mark from '../h.json'; export class A { ${METHOD} }`,
      'h.json': '"!"',
    },
    'a docblock beside a decorator that only the legacy syntax allows': {
      ...tsconfig({ experimentalDecorators: true }),
      'plugins/a.ts': `const v = { string: () => ({ required: () => () => {} }) };
        export class A {
          @v.string().required() field?: string;
          /** @hook title */ mark(title: string) { return title + '!'; }
        }`,
    },
    'a .jsx file': {
      ...tsconfig({ jsx: 'react', jsxFactory: 'h' }),
      'plugins/a.jsx': `const h = (tag, props, child) => child, mark = <b>!</b>; export class A { ${METHOD} }`,
    },
    'a .tsx file under jsx: preserve': {
      ...tsconfig({ jsx: 'preserve', jsxFactory: 'h' }),
      'plugins/a.tsx': `const h = (tag, props, child) => child, mark = <b>!</b>; export class A { ${METHOD} }`,
    },
    'a .cts file that imports ./h.cjs for h.cts': {
      'plugins/a.cts': importing('./h.cjs'),
      'plugins/h.cts': MARK,
    },
    'a .cts file that imports through paths': {
      ...tsconfig({ paths: { '@h': ['./h.cts'] } }),
      'plugins/a.cts': importing('@h'),
      'h.cts': MARK,
    },
    'a .cts file that imports a .ts file': { 'plugins/a.cts': importing('../h.js'), 'h.ts': MARK },
    'a .cts file that imports hookwright': {
      'plugins/a.cts': `import { Filter } from 'hookwright';
        export class A { @Filter('title') mark(title: string) { return title + '!'; } }`,
    },
    '.cts files that import each other': {
      'plugins/a.cts': importing('./h.cjs'),
      'plugins/h.cts': `import { A } from './a.cjs'; export const get = () => A; ${MARK}`,
    },
    'export = in a .ts file': {
      ...COMMONJS,
      'plugins/a.ts': `import h = require('../h'); const { mark } = h; class A { ${METHOD} } export = A;`,
      'h.ts': `export = { mark: '!' };`,
    },
    'export = beside an import': {
      ...COMMONJS,
      'plugins/a.ts': `import { mark } from '../h.cjs'; class A { ${METHOD} } export = { A };`,
      'h.cts': MARK,
    },
    "CommonJS's variables in a .ts file": {
      ...COMMONJS,
      'plugins/a.ts': `import fs = require('node:fs');
        if (require.main === module) throw new Error(__filename);
        const mark = fs.readFileSync(__dirname + '/mark.txt', 'utf8');
        export class A { ${METHOD} }`,
      'plugins/mark.txt': '!',
    },
    'a require of its own, and top-level await': {
      'plugins/a.ts': `import { createRequire } from 'node:module';
        const require = createRequire(import.meta.url);
        const mark = await require('../h.json');
        export class A { ${METHOD} }`,
      'h.json': '"!"',
    },
  };
  for (const [spelling, files] of Object.entries(SPELLINGS)) {
    if (!spelling.startsWith('TypeScript')) continue;
    const plugins = Object.entries(files).map(([file, text]) => [`plugins/${file}`, text]);
    PROJECTS[spelling] = Object.fromEntries(plugins);
  }
  for (const file of ['a.ts', 'a.cts']) {
    PROJECTS[`${file} that imports a CommonJS package`] = {
      [`plugins/${file}`]: `import { Redis } from 'ioredis'; const mark = Redis.name && '!'; export class A { ${METHOD} }`,
    };
  }
  for (const [style, count] of Object.entries({ standard: 2, experimental: 3 })) {
    PROJECTS[`${style} decorators, as tsconfig.json says`] = {
      ...tsconfig({ experimentalDecorators: style === 'experimental' }),
      'plugins/a.ts': `import { Filter } from 'hookwright';
        let mark: string;
        const counted = (...args: unknown[]) => void (mark = args.length === ${count} ? '!' : '?');
        export class A { @Filter('title') @counted mark() { return mark; } }`,
    };
  }
  for (const shared of ['h.ts', 'h.cts']) {
    for (const files of [
      ['a.ts', 'b.cts'],
      ['a.cts', 'b.ts'],
    ]) {
      const name = `${shared} only once for ${files.join(' and ')}`;
      PROJECTS[name] = {
        [`plugins/${files[0]}`]: `import '../${shared}'; export {};`,
        [`plugins/${files[1]}`]: importing(`../${shared}`),
        [shared]: `export const mark: string = (globalThis['${name}'] = (globalThis['${name}'] ?? '') + '!');`,
      };
    }
  }

  /** Each project, and its error. */
  const FAULTS: Record<string, [Files, RegExp]> = {
    'the file and line of a syntax error': [
      { 'plugins/a.ts': '\nexport class {' },
      /^[^ ]*a\.ts:2: Expected identifier but found "{"$/,
    ],
    'them for an imported file too': [
      { 'plugins/a.ts': importing('../h.js'), 'h.ts': '\nexport class {' },
      /h\.ts:2: Expected identifier/,
    ],
    'the encoding of an imported file in UTF-16': [
      { 'plugins/a.ts': importing('../h.js'), 'h.ts': Buffer.from(MARK, 'utf16le').toString() },
      /h\.ts: it is saved as UTF-16\./,
    ],
    'an import that a .ts file cannot find': [
      { 'plugins/a.ts': importing('./gone.js') },
      /a\.ts: Cannot find module '.*gone\.js'/,
    ],
    'an import that a .cts file cannot find': [
      { 'plugins/a.cts': importing('./gone.js') },
      /a\.cts: Cannot find module '.*gone\.js'/,
    ],
    'what to do about a named import that Node cannot see': [
      { 'plugins/a.ts': importing('../h.json'), 'h.json': '{ "mark": 1 }' },
      /import its default export/,
    ],
  };
  const faulty = Object.entries(FAULTS).map(([name, [files]]) => [name, files]);
  const outcomeOf = discoverEach(
    { ...PROJECTS, ...Object.fromEntries(faulty) },
    "api.applyFilters('title', '')",
  );

  for (const name of Object.keys(PROJECTS)) {
    it(`loads ${name}`, () => {
      expect(outcomeOf(name)).to.equal('!');
    });
  }

  for (const [name, [, message]] of Object.entries(FAULTS)) {
    it(`names ${name}`, () => {
      expect(outcomeOf(name)).to.match(message);
    });
  }

  // Each of these must be the first in its process to ask for the compiler.
  for (const [specifier, file] of [
    ['./z.js', 'plugins/z.ts'],
    ['../h.ts', 'h.ts'],
  ] as const) {
    it(`loads JavaScript that imports ${file} as ${specifier}`, () => {
      const files = {
        'plugins/a.js': importing(specifier),
        [file]: `enum Unstrippable {} ${MARK}`,
      };
      expect(afterDiscovery(new Project(files))).to.equal('!');
    });
  }

  describe('given imports that depend on a condition', () => {
    const conditional = (ending: string) => ({
      'package.json':
        '{ "type": "module", "imports": { "#h": { "development": "./dev.js", "default": "./prod.js" } } }',
      [`plugins/a.${ending}`]: importing('#h'),
      'dev.ts': `export const mark: string = 'dev';`,
      'prod.ts': `export const mark: string = 'prod';`,
    });
    const projects = { import: conditional('ts'), require: conditional('cts') };
    const titleOf = discoverEach(
      projects,
      "api.applyFilters('title', '')",
      '--conditions=development',
    );

    for (const kind of Object.keys(projects)) {
      it(`heeds --conditions for ${kind}`, () => {
        expect(titleOf(kind)).to.equal('dev');
      });
    }
  });

  it('gives the host the same module that it discovered', () => {
    const project = new Project({ 'plugins/a.ts': marking('A') });
    expect(afterDiscovery(project, `found[0] === (await import('./plugins/a.ts')).A`)).to.equal(
      true,
    );
  });

  for (const load of [`require('./own/h.ts')`, `import('./own/h.ts')`, `import('./own/i.ts')`]) {
    it(`does not change what the host gets from ${load}`, () => {
      const project = new Project({
        'plugins/a.ts': marking('A'),
        'own/package.json': '{ "type": "commonjs" }',
        'own/h.ts': `module.exports = { isOwn: true };`,
        'own/i.ts': `enum Unstrippable {}`,
      });
      const outcome = `await (async () => Object.keys(await ${load}))().catch((error) => error.name)`;
      const untouched = project.evaluate(`${HOST} console.log(JSON.stringify(${outcome}));`);
      expect(afterDiscovery(project, outcome)).to.deep.equal(untouched);
    });
  }

  it('loads TypeScript from the CommonJS build too', () => {
    const project = new Project({ 'plugins/a.ts': importing('../h.cjs'), 'h.cts': MARK });
    // Without require() of ES modules, Node picks that build.
    const result = project.evaluate(
      `import { createRequire } from 'node:module';
      const require = createRequire(import.meta.url);
      const manager = new (require('hookwright').EventManager)();
      await require('hookwright/node').discover('plugins', manager);
      console.log(JSON.stringify({ entry: require.resolve('hookwright/node'), title: manager.api.applyFilters('title', '') }));`,
      '--no-experimental-require-module',
    );
    expect(result.entry).to.contain('cjs');
    expect(result.title).to.equal('!');
  });

  it('leaves the files to tsx if that is active', () => {
    const project = new Project({ 'plugins/a.ts': importing('../h.js'), 'h.ts': MARK }, ['tsx']);
    // This copy cannot find esbuild, so only tsx can have compiled them.
    project.copyPackage('hookwright');
    expect(afterDiscovery(project, 'title()', '--import', 'tsx')).to.equal('!');
  });

  for (const file of ['a.ts', 'a.cts']) {
    it(`shares a module between ${file} and a host that compiles for require`, () => {
      const project = new Project(
        {
          ...COMMONJS,
          'main.ts': `import { EventManager } from 'hookwright';
            import { discover } from 'hookwright/node';
            import { store } from './store';
            const manager = new EventManager();
            discover('plugins', manager).then(() => {
              manager.api.doAction('init');
              console.log(store.join());
            });`,
          'store.ts': 'export const store: string[] = [];',
          [`plugins/${file}`]: `import { store } from '../store';
            export class A { action__init() { store.push('named'); } }
            export default class { /** @hook init */ run() { store.push('default'); } }`,
        },
        ['hookwright', 'tsx'],
      );
      expect(project.node('--require', 'tsx/cjs', 'main.ts')).to.equal('named,default\n');
    });
  }

  describe('in a CommonJS bundle', () => {
    function runBundle(files: Files) {
      const project = new Project(files, ['hookwright', 'esbuild']);
      const contents = `import { EventManager } from 'hookwright';
        import { discover } from 'hookwright/node';
        const manager = new EventManager();
        discover('plugins', manager).then(
          () => console.log(manager.api.applyFilters('title', '')),
          (error) => console.log(error.message),
        );`;
      buildSync({
        stdin: { contents, resolveDir: project.folder },
        bundle: true,
        platform: 'node',
        outfile: project.path('out/main.cjs'),
        logLevel: 'error',
      });
      return project.node('out/main.cjs').trim();
    }

    it('loads JavaScript', () => {
      const source = "export class A { /** @hook title */ mark() { return '!'; } }";
      expect(runBundle({ 'plugins/a.js': source })).to.equal('!');
    });

    it('loads TypeScript on Node 26, and says what to do before', () => {
      const expected =
        parseInt(process.versions.node) >= 26 ? /^A$/ : /mark hookwright as external/;
      expect(runBundle({ 'plugins/a.ts': marking('A') })).to.match(expected);
    });
  });

  it("keeps the docblocks of a decorated class in tsc's output", () => {
    const project = new Project({
      'src/a.ts': `import { Filter } from 'hookwright';
        /** @hook title 5 */
        @Filter('title', { method: 'three', priority: 30 })
        export class A {
          invoke(title: string) { return title + 0; }
          /** @hook title */
          one(title: string) { return title + 1; }
          @Filter('title', 20) two(title: string) { return title + 2; }
          three(title: string) { return title + 3; }
        }`,
    });
    project.compile({ rootDir: 'src', outDir: 'plugins' });
    expect(afterDiscovery(project)).to.equal('0123');
  });

  it('keeps source maps true in a file that passes on a type', () => {
    const project = new Project({
      'plugins/a.ts': `export { Options } from '../h.js';
        interface Unused {}

        export class A { filter__title() { return new Error().stack; } }`,
      'h.ts': 'export interface Options {}',
    });
    expect(afterDiscovery(project, 'title()', '--enable-source-maps')).to.contain(
      `${project.path('plugins/a.ts')}:4:`,
    );
  });

  it('loads a .cts file that reaches two .ts files deep on Node 26, and explains why not before', () => {
    const project = new Project({
      'plugins/a.cts': importing('../h.js'),
      'h.ts': `export { mark } from './i.js';`,
      'i.ts': MARK,
    });
    const expected = parseInt(process.versions.node) >= 26 ? /^!$/ : /h\.ts: .* Before Node 26/;
    expect(afterDiscovery(project)).to.match(expected);
  });

  it('says so if esbuild is too old', () => {
    const project = new Project(
      {
        'plugins/a.ts': marking('A'),
        'node_modules/esbuild/index.js': "exports.version = '0.9.7';",
      },
      [],
    );
    project.copyPackage('hookwright');
    expect(afterDiscovery(project)).to.match(
      /a\.ts: .*need esbuild 0\.21\.5 or newer, not 0\.9\.7/,
    );
  });

  it('says how to install esbuild if it is missing', () => {
    const project = new Project({ 'plugins/a.ts': marking('A') }, []);
    project.copyPackage('hookwright');
    expect(afterDiscovery(project)).to.match(/a\.ts: .*npm install esbuild/);
  });
});
