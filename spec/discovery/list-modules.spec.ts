import { symlinkSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { expect } from 'chai';
import { listModules } from '../../src/discovery/list-modules.ts';
import { messageOf } from '../support/helpers.ts';
import { Project } from '../support/project.ts';

const withFiles = (...files: string[]) =>
  new Project(Object.fromEntries(files.map((file) => [file, ''])), []);

async function list(project: Project, path = '.') {
  const files = await listModules(project.path(path));
  return files.map((file) => relative(project.folder, file).replaceAll(sep, '/'));
}

describe('the modules of a folder', () => {
  it('are those of every kind that tsc compiles', async () => {
    const files = ['a.cjs', 'a.cts', 'a.js', 'a.jsx', 'a.mjs', 'a.mts', 'a.ts', 'a.tsx'];
    expect(await list(withFiles(...files))).to.deep.equal(files);
  });

  const LEFT_OUT = {
    tests: ['x.test.js', 'x.spec.ts', 'test/x.js', '__tests__/x.js'],
    'files that only declare types': ['x.d.ts', 'x.d.mts', 'x.d.cts', 'x.d.css.ts', 'x.d.json.ts'],
    'hidden files and packages': ['.x.js', '.git/x.js', 'a/node_modules/x.js'],
    'other files': ['x.txt', 'x.json'],
  };
  for (const [kind, files] of Object.entries(LEFT_OUT)) {
    it(`do not include ${kind}`, async () => {
      expect(await list(withFiles(...files))).to.deep.equal([]);
    });
  }

  it('include those of a linked folder', async () => {
    const project = withFiles('plugins/z.js', 'elsewhere/b.js');
    symlinkSync(project.path('elsewhere'), project.path('plugins/linked'), 'junction');
    expect(await list(project, 'plugins')).to.deep.equal(['plugins/linked/b.js', 'plugins/z.js']);
  });

  it('are listed once, where they really are, though folders link to each other', async () => {
    const folders = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
    const files = folders.map((folder) => `${folder}/x.js`);
    const project = withFiles(...files);
    for (const from of folders) {
      for (const to of folders) {
        symlinkSync(project.path(to), project.path(`${from}/${to}`), 'junction');
      }
    }
    expect(await list(project)).to.deep.equal(files);
  });
});

describe('a single file', () => {
  it('is taken even if a folder would leave it out', async () => {
    expect(await list(withFiles('x.spec.js'), 'x.spec.js')).to.deep.equal(['x.spec.js']);
  });

  for (const file of ['x.d.ts', 'x.json']) {
    it(`is refused if it is ${file}`, async () => {
      expect(await messageOf(list(withFiles(file), file))).to.contain(
        `${file}: it is not a module.`,
      );
    });
  }
});
