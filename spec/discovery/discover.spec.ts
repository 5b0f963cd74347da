import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import sinon from 'sinon';
import { discover } from '../../src/discovery/index.ts';
import { EventManager, Registry } from '../../src/index.ts';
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

  const TARGETS = {
    'a manager': () => manager,
    'a registry': () => new Registry(manager),
    'a deferred registry': () => new Registry(manager, { defer: true }),
  };
  for (const [name, createTarget] of Object.entries(TARGETS)) {
    describe(`given a tagged class and ${name}`, () => {
      const TAGGED = {
        'a.js': 'export class A { action__init() {} /** @hook title */ mark() {} }',
      };

      it('refuses one that was added by hand, since that lacks its tags', async () => {
        const [project, target] = [new Project(TAGGED), createTarget()];
        const { A } = await import(pathToFileURL(project.path('a.js')).href);
        if (target instanceof Registry) target.parse(A);
        else target.addSubscriber(new A());
        expect(await messageOf(discover(project.folder, target))).to.contain(
          'a.js: A was added by hand, without its @hook tags.',
        );
      });

      it('adds nothing the second time, even if a callback was removed', async () => {
        const [{ folder }, target] = [new Project(TAGGED), createTarget()];
        await discover(folder, target);
        manager.api.removeAllFilters('title');
        expect(await discover(folder, target)).to.deep.equal([]);
      });
    });
  }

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

  it("names the encoding if it spoils a hook's name", async () => {
    const project = new Project();
    const source = "export class A { static filters = { 'café': 'mark' }; mark() {} }";
    writeFileSync(project.path('a.js'), source, 'latin1');
    expect(await messageOf(discover(project.folder, manager))).to.contain(
      "a.js: a hook's name is not UTF-8.",
    );
  });

  const FAULTS: Record<string, RegExp> = {
    'export class {': /b\.js: /,
    'throw { code: 7 }': /b\.js: { code: 7 }$/,
    'throw "no database"': /b\.js: no database$/,
    "export class B { static actions = { x: 'nope' } }": /b\.js: B\.nope on "x": .* exclude option/,
    'export class B { constructor(db) {} action__x() {} }':
      /b\.js: B: .*constructor takes arguments/,
    'export class B {\n/**\n * @hook x soon\n */ run() {} }':
      /b\.js:3: @hook needs a number for its priority, not "soon"/,
    '\n/** @hook x */ export class B {}': /b\.js:2: B\.invoke on "x": there is no such method/,
    "import { AutoSubscriber } from 'hookwright';\nexport class B extends AutoSubscriber { /** @hook x */ run() {} }":
      /b\.js:2: B: an AutoSubscriber adds itself, without its @hook tags/,
    "class B { static actions = { x: 'run' }; run() {} }":
      /b\.js: the class B declares hooks, but is not exported/,
    'class B { action__x() {} }\nclass C { action__x() {} }\nexport { B };':
      /b\.js: the class C declares hooks, but is not exported/,
    'export class B { action__x() {} }\n// hookwright:begin format 1\n// hookwright:end':
      /b\.js: it has generated wiring/,
  };
  for (const [source, message] of Object.entries(FAULTS)) {
    it(`names the file and adds nothing for ${JSON.stringify(source)}`, async () => {
      expect(await messageOf(find({ 'a.js': marking('A'), 'b.js': source }))).to.match(message);
      expect(manager.getSubscribers()).to.deep.equal([]);
    });
  }

  it('leaves alone a class that its file keeps to itself, and uses', async () => {
    const source = 'class Own { action__x() {} }\nexport const own = new Own();';
    expect(await find({ 'a.js': source })).to.deep.equal([]);
  });

  it('leaves alone a subscriber that is commented out', async () => {
    expect(await find({ 'a.js': '/*\nclass Old { action__x() {} }\n*/' })).to.deep.equal([]);
  });

  it('names a file whose ending is in capitals', async () => {
    expect(await messageOf(find({ 'SEO.JS': marking('A') }))).to.contain(
      'SEO.JS: Node cannot load it. Write its ending in small letters.',
    );
  });

  describe('given files that differ only in their ending', () => {
    const TWINS = { 'a.js': marking('A'), 'a.ts': marking('A') };

    it('names both', async () => {
      expect(await messageOf(find(TWINS))).to.contain(
        'a.js: it differs from a.ts only in its ending',
      );
    });

    it('takes one if the other is excluded', async () => {
      await find(TWINS, { exclude: (path: string) => path.endsWith('.ts') });
      expect(title()).to.equal('A');
    });
  });

  describe('given a file that was edited since it was discovered', () => {
    let project: Project;
    beforeEach(async () => {
      project = new Project({ 'a.js': marking('Old') });
      await discover(project.folder, new EventManager());
      project.write({ 'a.js': marking('New') });
    });

    it('says to install it in a new folder', async () => {
      expect(await messageOf(discover(project.folder, manager))).to.match(
        /a\.js: it has changed since it was loaded.* new folder/,
      );
    });

    it('leaves that to the import option', async () => {
      await discover(project.folder, manager, { import: (url) => import(`${url}?v=2`) });
      expect(title()).to.equal('New');
    });
  });

  it('rejects for a missing folder', async () => {
    expect(await messageOf(discover('no-such-folder', manager))).to.match(
      /no-such-folder: there is no such folder/,
    );
  });
});
