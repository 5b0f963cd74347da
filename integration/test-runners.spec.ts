import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { ENTRIES } from '../spec/support/entries.ts';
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

  it("runs the manual's example", () => {
    const passed = runVitest({
      'plugins/shipping.ts': exampleNamed('plugins/shipping.ts'),
      'shipping.test.js': exampleNamed('shipping.vitest.test.js'),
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
