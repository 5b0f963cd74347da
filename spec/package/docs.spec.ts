import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { Project } from '../support/project.ts';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
/** Only the links of these are checked. */
const OTHER_PAGES = ['CHANGELOG.md', 'bench/README.md', 'examples/queue/README.md'];
const PACKAGES = [
  'hookwright',
  '@opentelemetry/api',
  '@types',
  '@wordpress/hooks',
  'awilix',
  'chai',
  'react',
  'sinon',
  'ts-mixer',
  'tsx',
  'zod',
];
const MOCHA = resolve('node_modules/mocha/bin/mocha.js');
const EXAMPLE = /^```(ts|sh(?=\nnpx hookwright))\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms;

function run(project: Project, language: string, code: string, index: number) {
  if (language === 'sh') {
    const commands = code.trim().split('\n');
    return commands
      .map((command) => project.hookwright(...command.split(' ').slice(2)).stdout)
      .join('');
  }
  const file = /^\/\/ (\S+\.ts)\b/.exec(code)?.[1] ?? `example-${index}.ts`;
  project.write({ [file]: code });
  const program = toProgram(project, file, code);
  if (file.endsWith('.spec.ts')) {
    expect(project.node(MOCHA, ...program)).to.match(/ [1-9]\d* passing/);
    return '';
  }
  if (file.endsWith('.test.ts')) {
    expect(project.node('--test', ...program)).to.match(/ pass [1-9]/);
    return '';
  }
  return project.node(...program);
}

/** Node's arguments for running an example. A bundle starts several times as fast as tsx does. */
function toProgram(project: Project, file: string, code: string) {
  const loadsFiles = /hookwright\/node|import[.(]/.test(code);
  if (loadsFiles) return ['--import', 'tsx', file];
  const outfile = project.path('build/example.mjs');
  buildSync({
    entryPoints: [project.path(file)],
    outfile,
    bundle: true,
    packages: 'external',
    format: 'esm',
    target: 'es2022',
    keepNames: true,
    logLevel: 'silent',
  });
  return [outfile];
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string) {
  const headings = readFileSync(page, 'utf8').match(/(?<=^#+ ).*/gm)!;
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

describe("the manual's examples", () => {
  let manual: Project;
  before(() => (manual = new Project({}, PACKAGES)));

  // One run of tsc serves all the pages that were tested, also under --grep.
  after('compile', () =>
    manual.compile({ noEmit: true, skipLibCheck: true, types: ['node', 'mocha'] }),
  );

  for (const page of PAGES) {
    const examples = [...readFileSync(page, 'utf8').matchAll(EXAMPLE)];
    if (examples.length === 0) continue;
    it(`in ${page} print what it says`, () => {
      const project = new Project({}, [], manual);
      for (const [index, [, language, code, output = '']] of examples.entries()) {
        expect(run(project, language!, code!, index), code).to.equal(output);
      }
    });
  }
});

describe('the manual', () => {
  for (const page of [...PAGES, ...OTHER_PAGES]) {
    it(`${page} has no dead link`, () => {
      const text = readFileSync(page, 'utf8');
      const dead = (text.match(/(?<=\]\()[^):]+(?=\))/g) ?? []).filter((link) => {
        const [file, anchor] = link.split('#');
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      });
      expect(dead).to.deep.equal([]);
    });
  }
});
