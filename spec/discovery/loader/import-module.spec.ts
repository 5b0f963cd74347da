// These tests run in a plain Node process, since the loader that runs the specs would step in.
import { writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { marking, SPELLINGS } from '../../support/plugin-folders.ts';
import { Project, type Files } from '../../support/project.ts';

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
    'JavaScript that imports TypeScript from outside the folder': {
      'plugins/a.js': importing('../h.ts'),
      'h.ts': `enum Unstrippable {} ${MARK}`,
    },
    'JSON without an attribute': {
      'plugins/a.ts': `import mark from '../h.json'; export class A { ${METHOD} }`,
      'h.json': '"!"',
    },
    'JavaScript that imports TypeScript': {
      'plugins/a.js': importing('./z.js'),
      'plugins/z.ts': MARK,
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
  for (const [name, files] of Object.entries(PROJECTS)) {
    it(`loads ${name}`, () => {
      expect(afterDiscovery(new Project(files))).to.equal('!');
    });
  }

  for (const [spelling, files] of Object.entries(SPELLINGS)) {
    if (!spelling.startsWith('TypeScript')) continue;
    it(`finds a subscriber written with ${spelling}`, () => {
      const plugins = Object.entries(files).map(([file, text]) => [`plugins/${file}`, text]);
      expect(afterDiscovery(new Project(Object.fromEntries(plugins)))).to.equal('!');
    });
  }

  for (const file of ['a.ts', 'a.cts']) {
    it(`loads ${file} that imports a CommonJS package`, () => {
      const source = `import { Redis } from 'ioredis'; const mark = typeof Redis; export class A { ${METHOD} }`;
      const project = new Project({ [`plugins/${file}`]: source }, ['hookwright', 'ioredis']);
      expect(afterDiscovery(project)).to.equal('function');
    });
  }

  for (const [style, argumentCount] of [
    ['standard', 2],
    ['experimental', 3],
  ] as const) {
    it(`compiles ${style} decorators, as tsconfig.json says`, () => {
      const project = new Project({
        ...tsconfig({ experimentalDecorators: style === 'experimental' }),
        'plugins/a.ts': `import { Filter } from 'hookwright';
          let count: number;
          const counted = (...args: unknown[]) => void (count = args.length);
          export class A { @Filter('title') @counted mark() { return count; } }`,
      });
      expect(afterDiscovery(project)).to.equal(argumentCount);
    });
  }

  it('gives the host the same module that it discovered', () => {
    const project = new Project({ 'plugins/a.ts': marking('A') });
    expect(afterDiscovery(project, `found[0] === (await import('./plugins/a.ts')).A`)).to.equal(
      true,
    );
  });

  for (const shared of ['h.ts', 'h.cts']) {
    for (const order of [
      ['a.ts', 'b.cts'],
      ['a.cts', 'b.ts'],
    ]) {
      it(`runs ${shared} once for ${order.join(' and ')}`, () => {
        const project = new Project({
          ...Object.fromEntries(
            order.map((file) => [`plugins/${file}`, importing(`../${shared}`)]),
          ),
          [shared]: `export const mark: number = (globalThis.runs = (globalThis.runs ?? 0) + 1);`,
        });
        expect(afterDiscovery(project)).to.equal('11');
      });
    }
  }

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

  it('names the file and line of a syntax error', () => {
    const project = new Project({ 'plugins/a.ts': '\nexport class {' });
    expect(afterDiscovery(project)).to.equal(
      `${project.path('plugins/a.ts')}:2: Expected identifier but found "{"`,
    );
  });

  it('names them for an imported file too', () => {
    const project = new Project({
      'plugins/a.ts': importing('../h.js'),
      'h.ts': '\nexport class {',
    });
    expect(afterDiscovery(project)).to.match(/h\.ts:2: Expected identifier/);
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

  it('names the encoding of an imported file in UTF-16', () => {
    const project = new Project({ 'plugins/a.ts': importing('../h.js') });
    writeFileSync(project.path('h.ts'), `\uFEFF${MARK}`, 'utf16le');
    expect(afterDiscovery(project)).to.contain('h.ts: it is saved as UTF-16.');
  });

  for (const file of ['a.ts', 'a.cts']) {
    it(`names an import that ${file} cannot find`, () => {
      const project = new Project({ [`plugins/${file}`]: importing('./gone.js') });
      expect(afterDiscovery(project)).to.match(/a\.c?ts: Cannot find module '.*gone\.js'/);
    });
  }

  it('says what to do about a named import that Node cannot see', () => {
    const project = new Project({
      'plugins/a.ts': importing('../h.json'),
      'h.json': '{ "mark": 1 }',
    });
    expect(afterDiscovery(project)).to.contain('import its default export');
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

  it('says how to install esbuild if it is missing', () => {
    const project = new Project({ 'plugins/a.ts': marking('A') }, []);
    project.copyPackage('hookwright');
    expect(afterDiscovery(project)).to.match(/a\.ts: .*npm install esbuild/);
  });
});
