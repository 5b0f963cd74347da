import { symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import sinon from 'sinon';
import { discover } from '../../src/discovery/index.ts';
import { EventManager } from '../../src/index.ts';
import { messageOf } from '../support/helpers.ts';
import { SPELLINGS } from '../support/plugin-folders.ts';
import { Project, type Files } from '../support/project.ts';

const marking = (name: string) =>
  `export class ${name} { filter__title(title) { return title + '${name}'; } }`;

describe('discover', () => {
  let manager: EventManager;
  const title = () => manager.api.applyFilters('title', '');
  const find = (files: Files, options = {}) =>
    discover(new Project(files).folder, manager, options);
  beforeEach(() => (manager = new EventManager()));

  for (const [spelling, files] of Object.entries(SPELLINGS)) {
    it(`finds a subscriber written with ${spelling}`, async () => {
      expect(await find(files)).to.have.length(1);
      expect([title(), manager.api.getCallbacks('title')[0]!.priority]).to.deep.equal(['!', 5]);
    });
  }

  it('adds in sorted order, and leaves out what is no plugin', async () => {
    const leftOut = [
      'x.test.js',
      'x.spec.ts',
      'x.d.ts',
      '.x.js',
      '.git/x.js',
      'test/x.js',
      '__tests__/x.js',
      'a/node_modules/x.js',
      'x.txt',
      'excluded.js',
    ];
    const found = await find(
      {
        'b.js': marking('B'),
        'a/z.mjs': marking('Z'),
        'C.js': marking('C'),
        'auto.js': `import { AutoSubscriber } from 'hookwright'; export class Auto extends AutoSubscriber { action__x() {} }`,
        ...Object.fromEntries(leftOut.map((file) => [file, 'throw 1;'])),
      },
      { exclude: (path: string) => path.endsWith('excluded.js') },
    );
    expect([found.map(({ name }) => name), title()]).to.deep.equal([['C', 'Z', 'B'], 'CZB']);
  });

  it('follows links, but not in circles', async () => {
    const project = new Project({ 'plugins/a.js': marking('A'), 'elsewhere/b.js': marking('B') });
    symlinkSync(project.path('elsewhere'), project.path('plugins/linked'), 'junction');
    symlinkSync(project.path('plugins'), project.path('plugins/loop'), 'junction');
    await discover(pathToFileURL(project.path('plugins')), manager);
    expect(title()).to.equal('AB');
  });

  it('runs a class once that is discovered twice, or was added by hand', async () => {
    const project = new Project({ 'a.js': marking('A'), 'b.js': marking('B') });
    manager.addSubscriber(new (await import(pathToFileURL(project.path('b.js')).href)).B());
    const counts = [
      (await discover(project.folder, manager)).length,
      (await discover(project.folder, manager)).length,
    ];
    expect([counts, title()]).to.deep.equal([[1, 0], 'BA']);
  });

  it('takes another loader, and a signal', async () => {
    const [controller, load] = [new AbortController(), sinon.spy((url: string) => import(url))];
    await find({ 'a.js': marking('A') }, { import: load, signal: controller.signal });
    expect(title()).to.equal('A');
    controller.abort();
    expect(
      await find({ 'b.js': marking('B') }, { import: load, signal: controller.signal }),
    ).to.deep.equal([]);
    expect([title(), load.callCount]).to.deep.equal(['', 1]);
  });

  const FAULTS: Record<string, RegExp> = {
    'export class {': /b\.js: /,
    'throw "no database"': /b\.js: no database$/,
    "export class B { static actions = { x: 'nope' } }":
      /b\.js: B\.nope on "x": there is no such method/,
    'export class B { constructor(db) {} action__x() {} }':
      /b\.js: B: its constructor takes arguments/,
    'export class B {\n/**\n * @hook x soon\n */ run() {} }':
      /b\.js:3: @hook needs a number for its priority, not "soon"/,
    'export class B {\n/** @hook x */ #run() {} }':
      /b\.js:2: @hook must be on a method with a plain name/,
    'export class B {\n/** @hook x */ get run() {} }':
      /b\.js:2: @hook must be on a method with a plain name/,
  };
  for (const [source, message] of Object.entries(FAULTS)) {
    it(`names the file and adds nothing for ${JSON.stringify(source)}`, async () => {
      expect(await messageOf(find({ 'a.js': marking('A'), 'b.js': source }))).to.match(message);
      expect(manager.getSubscribers()).to.deep.equal([]);
    });
  }

  it('rejects for a missing folder', async () => {
    expect(await messageOf(discover('no-such-folder', manager))).to.match(
      /no-such-folder: there is no such folder/,
    );
  });

  describe('in plain Node', () => {
    const host = `import { EventManager } from 'hookwright';
      import { discover } from 'hookwright/node';
      const manager = new EventManager();
      const found = await discover('plugins', manager).catch((error) => error.message);`;

    for (const experimentalDecorators of [false, true]) {
      it(`loads TypeScript with ${experimentalDecorators ? 'experimental' : 'standard'} decorators, as one module`, () => {
        const project = new Project({
          'tsconfig.json': JSON.stringify({ compilerOptions: { experimentalDecorators } }),
          'lib/index.ts': `export * from './suffix.js';`,
          'lib/suffix.ts': `export const suffix: string = '!';`,
          'plugins/a.ts': `import { Filter } from 'hookwright'; import { suffix } from '../lib';
            const count = (...args: unknown[]) => void Reflect.set(globalThis, 'count', args.length);
            export class A {
              /** @hook title 20 */
              @Filter('title') @count mark(title: string) { return title + suffix; }
            }`,
          'plugins/b.cts': `class B { /** @hook title 30 */ static mark(title: string) { return title + '?'; } }\nexport = B;`,
        });
        const result = project.evaluate(`${host} const { A } = await import('./plugins/a.ts');
          console.log(JSON.stringify([found[0] === A || found, manager.api.applyFilters('title', ''), count]));`);
        expect(result).to.deep.equal([true, '!!?', experimentalDecorators ? 3 : 2]);
      });
    }

    it("keeps the docblocks of a decorated class in tsc's output", () => {
      const project = new Project({
        'src/a.ts': `import { Filter } from 'hookwright';
          export class A {
            /** @hook title */
            one(title: string) { return title + 1; }
            @Filter('title', 20) two(title: string) { return title + 2; }
          }`,
      });
      project.compile({ rootDir: 'src', outDir: 'plugins' });
      expect(
        project.evaluate(`${host} console.log(manager.api.applyFilters('title', ''));`),
      ).to.equal(12);
    });

    it('says how to install esbuild if it is missing', () => {
      const project = new Project({ 'plugins/a.ts': marking('A') }, []);
      project.copyPackage('hookwright');
      expect(project.evaluate(`${host} console.log(JSON.stringify(found));`)).to.match(
        /a\.ts: .*npm install esbuild/,
      );
    });
  });
});
