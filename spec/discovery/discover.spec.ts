import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import sinon from 'sinon';
import { discover } from '../../src/discovery/index.ts';
import { EventManager } from '../../src/index.ts';
import { messageOf } from '../support/helpers.ts';
import { marking, SPELLINGS } from '../support/plugin-folders.ts';
import { Project, type Files } from '../support/project.ts';

describe('discover', () => {
  let manager: EventManager;
  const title = () => manager.api.applyFilters('title', '');
  const find = (files: Files, options = {}) =>
    discover(new Project(files).folder, manager, options);
  beforeEach(() => (manager = new EventManager()));

  for (const [spelling, files] of Object.entries(SPELLINGS)) {
    it(`finds a subscriber written with ${spelling}`, async () => {
      // The loader that runs these specs compiles the TypeScript ones.
      expect(await find(files, { import: (url: string) => import(url) })).to.have.length(1);
      expect(title()).to.equal('!');
      expect(manager.api.getCallbacks('title')[0]!.priority).to.equal(5);
    });
  }

  it('adds the classes in the order of their paths, and returns them', async () => {
    const found = await find({
      'b.js': marking('B'),
      'a/z.mjs': marking('Z'),
      'C.js': marking('C'),
    });
    expect(found.map(({ name }) => name)).to.deep.equal(['C', 'Z', 'B']);
    expect(title()).to.equal('CZB');
  });

  it('takes a URL', async () => {
    await discover(pathToFileURL(new Project({ 'a.js': marking('A') }).folder), manager);
    expect(title()).to.equal('A');
  });

  it('takes a single file, and runs no other', async () => {
    await discover(new Project({ 'a.js': marking('A'), 'b.js': 'throw 1;' }).path('a.js'), manager);
    expect(title()).to.equal('A');
  });

  it('does not run a file that is excluded', async () => {
    const exclude = (path: string) => path.endsWith('b.js');
    await find({ 'a.js': marking('A'), 'b.js': 'throw 1;' }, { exclude });
    expect(title()).to.equal('A');
  });

  it('leaves out an AutoSubscriber', async () => {
    const source = `import { AutoSubscriber } from 'hookwright';
      export class Auto extends AutoSubscriber { action__x() {} }`;
    expect(await find({ 'a.js': source })).to.deep.equal([]);
  });

  it('leaves out plain functions', async () => {
    const source = `import { Action } from 'hookwright';
      export const boot = Action('init')(function () {});
      /** @hook init */
      export function useTitle() {}
      useTitle.displayName = 'title';`;
    expect(await find({ 'a.js': source })).to.deep.equal([]);
  });

  it('adds nothing the second time', async () => {
    const { folder } = new Project({ 'a.js': marking('A') });
    await discover(folder, manager);
    expect(await discover(folder, manager)).to.deep.equal([]);
    expect(title()).to.equal('A');
  });

  it('leaves out a class that was added by hand', async () => {
    const project = new Project({ 'a.js': marking('A'), 'b.js': marking('B') });
    manager.addSubscriber(new (await import(pathToFileURL(project.path('b.js')).href)).B());
    await discover(project.folder, manager);
    expect(title()).to.equal('BA');
  });

  it('loads through the import option', async () => {
    const load = sinon.stub().resolves({
      Stub: class {
        filter__title() {
          return 'stub';
        }
      },
    });
    await find({ 'a.js': marking('A') }, { import: load });
    expect(title()).to.equal('stub');
  });

  it('refuses an import option that returns nothing', async () => {
    expect(await messageOf(find({ 'a.js': '' }, { import: () => {} }))).to.contain(
      "a.js: what the import option returns must be the module's exports, not undefined.",
    );
  });

  it('removes the subscribers when the signal aborts', async () => {
    const controller = new AbortController();
    await find({ 'a.js': marking('A') }, { signal: controller.signal });
    expect(title()).to.equal('A');
    controller.abort();
    expect(title()).to.equal('');
  });

  it('runs nothing if the signal has aborted', async () => {
    expect(await find({ 'a.js': 'throw 1;' }, { signal: AbortSignal.abort() })).to.deep.equal([]);
  });

  const UTF_16 = {
    'with a byte order mark': Buffer.from(`\uFEFF${marking('A')}`, 'utf16le'),
    'without one': Buffer.from(marking('A'), 'utf16le'),
    'high byte first': Buffer.from(`\uFEFF${marking('A')}`, 'utf16le').swap16(),
  };
  for (const [form, bytes] of Object.entries(UTF_16)) {
    it(`names the encoding of a file in UTF-16, ${form}`, async () => {
      const project = new Project();
      writeFileSync(project.path('a.js'), bytes);
      expect(await messageOf(discover(project.folder, manager))).to.contain(
        'a.js: it is saved as UTF-16. Save it as UTF-8.',
      );
    });
  }

  const FAULTS: Record<string, RegExp> = {
    'export class {': /b\.js: /,
    'throw { code: 7 }': /b\.js: { code: 7 }$/,
    'export var B = function () { function B() {}\n/** @hook x */\nvoid 0;\nB.prototype.run = function () {}; return B; }();':
      /b\.js:2: the compiler has moved this @hook away from its method/,
    'throw "no database"': /b\.js: no database$/,
    "export class B { static actions = { x: 'nope' } }": /b\.js: B\.nope on "x": .* exclude option/,
    'export class B { constructor(db) {} action__x() {} }':
      /b\.js: B: .*constructor takes arguments/,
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
});
