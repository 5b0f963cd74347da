import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { Project } from '../support/project.ts';

describe('the hookwright command', () => {
  const project = new Project({
    'broken/a.js': 'throw new Error("two\\nlines");',
    'exits/a.js': 'process.exit(0);',
    'waits/a.js': 'await new Promise(() => {});',
    'steers/a.js': 'throw new Error("\\u009b2J");',
    'field/a.js': "export class A { static actions = { x: 'run' }; run = () => {}; }",
    'folder.js/.keep': '',
    'invalid/package.json': '{',
  });

  it('has --help and --version', () => {
    expect(project.hookwright('--help').stdout).to.contain(
      'hookwright generate FOLDER --out FILE [--lazy] [--check]',
    );
    expect(project.hookwright('list', '-h').status).to.equal(0);
    expect(project.hookwright('--version').stdout).to.equal(
      `${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`,
    );
  });

  it('names a module whose await can never end, instead of waiting too', () => {
    expect(project.hookwright('list', 'waits').stderr).to.contain(
      'a.js: the process ended while this was loading.',
    );
  });

  const MISTAKES = {
    '': 'No command given.',
    constructor: 'Unknown command "constructor".',
    'list . --lazy': "Unknown option '--lazy'. See hookwright --help.",
    list: 'Usage: hookwright list FOLDER [--json]',
    'list missing': 'missing: there is no such folder.',
    'list broken': 'a.js: two lines',
    'list exits': 'a.js: the process ended while this was loading.',
    'list steers': 'a.js: \\u009b2J',
    'list field':
      'make it a method: only an instance has fields. If this is not a subscriber, move it out of the folder.',
    'generate . --out wiring.d.ts': 'wiring.d.ts could only declare types.',
    'generate . --out folder.js': 'folder.js: it is a folder. Name a file.',
    'generate . --out invalid/wiring.js': 'package.json: it is not valid JSON.',
    'make-action Seo --dir package.json': 'package.json: this folder cannot be made',
    'generate .': '--out must name a .ts, .mts, .js or .mjs file.',
    'make-action ../up': "'../up' cannot name the class.",
    'make-action ActionMap': "'ActionMap' cannot name the class.",
    'make-filter Title --hook=': '--hook must not be empty.',
  };
  for (const [args, message] of Object.entries(MISTAKES)) {
    it(`answers "${args}" with one line, and fails`, () => {
      const { status, stdout, stderr } = project.hookwright(...args.split(' ').filter(Boolean));
      expect(status).to.equal(1);
      expect(stdout).to.equal('');
      expect(stderr)
        .to.match(/^hookwright: .*\n$/)
        .and.contain(message);
    });
  }
});
