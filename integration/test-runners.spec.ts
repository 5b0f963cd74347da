import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { ENTRIES } from '../spec/support/entries.ts';
import { Project } from '../spec/support/project.ts';
import { ToolProject, useTools } from './tool-project.ts';

/** The example in the manual that starts with a comment naming this file. */
function exampleNamed(file: string) {
  const blocks = readFileSync('docs/testing.md', 'utf8').split(/^```\w*\n/m);
  const example = blocks.find((block) => block.startsWith(`// ${file}\n`));
  if (!example) throw new Error(`docs/testing.md has no example named ${file}.`);
  return example;
}

/** A failing test makes the runner fail, and so throws. */
function passedTests(project: ToolProject, ...command: [string, ...string[]]) {
  return JSON.parse(project.run(...command)).numPassedTests;
}

const DECORATED_TEST = `
  import { EventManager, Filter } from 'hookwright';
  class Titles {
    @Filter('title') mark(title: string) { return title + '!'; }
  }
  test('runs a decorated method', () => {
    const manager = new EventManager();
    manager.addSubscriber(new Titles());
    expect(manager.api.applyFilters('title', 'a')).toBe('a!');
  });`;

describe('mocha, chai and sinon', () => {
  let project: Project;
  const runMocha = (file: string) => {
    const mocha = 'node_modules/mocha/bin/mocha.js';
    const flags = ['--require', 'tsx/esm', '--reporter', 'json'];
    return JSON.parse(project.spawn(process.execPath, mocha, ...flags, file).stdout);
  };

  useTools();
  before(() => {
    const files = ['hooks.ts', 'purge.ts', 'purge.spec.ts'].map((file) => [
      file,
      exampleNamed(file),
    ]);
    const tools = ['mocha', 'chai', 'sinon', 'tsx', '@types'];
    project = new Project(Object.fromEntries(files), tools, new ToolProject({}));
  });

  it("run the manual's example", () => {
    expect(runMocha('purge.spec.ts').stats).to.include({ passes: 4, failures: 0 });
  });

  it("compile the manual's example", () => {
    const options = { noEmit: true, skipLibCheck: true, types: ['mocha'] };
    expect(() => project.compile(options)).not.to.throw();
  });

  it('report a failure as the manual says, at the line of the spec', () => {
    const wrong = exampleNamed('purge.spec.ts').replace('priority: 20', 'priority: 5');
    project.write({ 'wrong.spec.ts': wrong });
    const [{ err }] = runMocha('wrong.spec.ts').failures;
    expect(readFileSync('docs/testing.md', 'utf8')).to.contain(`> ${err.message}\n`);
    expect(err.stack.split('\n')[1]).to.contain('wrong.spec.ts');
  });
});

describe('Jest with no configuration', () => {
  useTools();
  const runJest = (files: Record<string, string>) =>
    passedTests(new ToolProject(files, 'commonjs'), 'jest', '--json');

  it('loads every entry, with the names that Node gets', async () => {
    const cases = await Promise.all(
      ENTRIES.map(async (entry) => [entry, Object.keys(await import(entry))]),
    );
    const test = `test.each(${JSON.stringify(cases)})('%s', (entry, names) => {
      expect(Object.keys(require(entry)).sort()).toEqual(names);
    });`;
    expect(runJest({ 'entries.test.js': test })).to.equal(ENTRIES.length);
  });

  it('shares one copy of each class among the entries', () => {
    const test = `test('one copy', () => {
      const { getDefaultEventManager } = require('hookwright/facades');
      expect(getDefaultEventManager()).toBeInstanceOf(require('hookwright').EventManager);
    });`;
    expect(runJest({ 'copy.test.js': test })).to.equal(1);
  });

  it('runs a hot hook', () => {
    const test = `test('hot', () => {
      const api = new (require('hookwright').PluginAPI)();
      api.addFilter('count', (count) => count + 1);
      let count = 0;
      for (let run = 0; run < 5000; run++) count = api.applyFilters('count', count);
      expect(count).toBe(5000);
    });`;
    expect(runJest({ 'hot.test.js': test })).to.equal(1);
  });

  it("runs the manual's example on a class with a docblock", () => {
    const passed = runJest({
      'plugins/shipping.js': `class Shipping {
        /** @hook total */
        addFee(total) { return total + 5; }
      }
      module.exports = { Shipping };`,
      'shipping.test.js': exampleNamed('shipping.jest.test.js'),
    });
    expect(passed).to.equal(1);
  });
});

describe("ts-jest's default preset", () => {
  useTools();
  const runTsJest = (files: Record<string, string>) =>
    passedTests(new ToolProject(files, 'commonjs'), 'jest', '--json', '--preset', 'ts-jest');

  for (const experimentalDecorators of [false, true]) {
    it(`runs ${experimentalDecorators ? 'experimental' : 'standard'} decorators`, () => {
      const compilerOptions = { strict: true, target: 'es2022', experimentalDecorators };
      const passed = runTsJest({
        'tsconfig.json': JSON.stringify({ compilerOptions }),
        'titles.test.ts': DECORATED_TEST,
      });
      expect(passed).to.equal(1);
    });
  }

  it("runs the manual's example, with no tsconfig.json", () => {
    const passed = runTsJest({
      'plugins/shipping.ts': exampleNamed('plugins/shipping.ts'),
      'shipping.test.js': exampleNamed('shipping.jest.test.js'),
    });
    expect(passed).to.equal(1);
  });
});

describe('vitest', () => {
  useTools();
  const runVitest = (files: Record<string, string>) =>
    passedTests(new ToolProject(files), 'vitest', 'run', '--globals', '--reporter=json');

  it('mocks a discovered class, and watches a hook', () => {
    const passed = runVitest({
      'plugins/shipping.ts': exampleNamed('plugins/shipping.ts'),
      'shipping.test.js': `
        import { discover } from 'hookwright/node';
        import { createTestHost, watchHook } from 'hookwright/testing';
        import { Shipping } from './plugins/shipping.js';

        test('calls the mocks', async () => {
          const { api, eventManager } = await createTestHost();
          await discover('plugins', eventManager, { import: (url) => import(url) });
          vi.spyOn(Shipping.prototype, 'addFee').mockReturnValue(0);
          const total = watchHook(api, 'total', vi.fn());

          expect(api.applyFilters('total', 100, 'EUR')).toBe(0);
          expect(total).toHaveBeenCalledExactlyOnceWith(100, 'EUR');
        });`,
    });
    expect(passed).to.equal(1);
  });

  it('runs experimental decorators', () => {
    const passed = runVitest({
      'tsconfig.json': JSON.stringify({ compilerOptions: { experimentalDecorators: true } }),
      'titles.test.ts': DECORATED_TEST,
    });
    expect(passed).to.equal(1);
  });
});
