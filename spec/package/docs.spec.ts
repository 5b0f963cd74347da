import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect } from 'chai';
import { Project } from '../support/project.ts';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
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
  if (file.endsWith('.spec.ts')) {
    expect(project.node(MOCHA, '--require', 'tsx/esm', file)).to.match(/ [1-9]\d* passing/);
    return '';
  }
  if (file.endsWith('.test.ts')) {
    expect(project.node('--import', 'tsx', '--test', file)).to.match(/ pass [1-9]/);
    return '';
  }
  return project.node('--import', 'tsx', file);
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

describe('the manual', () => {
  for (const page of PAGES) {
    const text = readFileSync(page, 'utf8');
    const examples = [...text.matchAll(EXAMPLE)];

    if (examples.length) {
      it(`${page} has examples that compile, and print what it says`, () => {
        const project = new Project({}, PACKAGES);
        for (const [index, [, language, code, output = '']] of examples.entries()) {
          expect(run(project, language!, code!, index), code).to.equal(output);
        }
        project.compile({ noEmit: true, skipLibCheck: true, types: ['node', 'mocha'] });
      });
    }

    it(`${page} has no dead link`, () => {
      const dead = (text.match(/(?<=\]\()[^):]+(?=\))/g) ?? []).filter((link) => {
        const [file, anchor] = link.split('#');
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      });
      expect(dead).to.deep.equal([]);
    });
  }
});
