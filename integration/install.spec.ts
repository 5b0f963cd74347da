import { cpSync, existsSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { Project } from '../spec/support/project.ts';
import { install, pack } from './pack.ts';

const USE = `class Titles { static getFilters() { return { title: 'mark' }; } mark(title) { return title + '!'; } }
  const manager = new EventManager();
  manager.addSubscriber(new Titles());
  console.log(manager.api.applyFilters('title', 'works'));`;

describe('the package, installed elsewhere', function () {
  this.timeout(300_000);
  let repository: Project;

  // A repository of the files as they are now, committed or not.
  before(() => {
    repository = new Project({}, []);
    const files = execFileSync('git', ['ls-files', '-coz', '--exclude-standard'], {
      encoding: 'utf8',
    }).split('\0');
    for (const file of files.filter((each) => existsSync(each)))
      cpSync(file, repository.path(file));
    repository.exec('git', 'init');
    repository.exec('git', 'add', '.');
    repository.exec(
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.com',
      'commit',
      '-m',
      'Test',
    );
  });

  function expectToWork(source: string) {
    const project = new Project(
      {
        'a.mjs': `import { EventManager } from 'hookwright'; ${USE}`,
        'a.cjs': `const { EventManager } = require('hookwright'); ${USE}`,
      },
      [],
    );
    install(project, source);
    expect(project.node('a.mjs')).to.equal('works!\n');
    expect(project.node('a.cjs')).to.equal('works!\n');
    expect(project.exec('npx', '--no', '--', 'hookwright', '--version')).to.match(
      /^\d+\.\d+\.\d+\n$/,
    );
    expect(Object.keys(JSON.parse(project.read('package-lock.json')).packages)).to.deep.equal([
      '',
      'node_modules/hookwright',
    ]);
  }

  it('holds only what users need', () => {
    const { paths } = pack();
    expect(paths.filter((path) => !/^dist\/.*\.(js|js\.map|d\.ts)$/.test(path))).to.have.members([
      'LICENSE',
      'README.md',
      'package.json',
      'dist/THIRD-PARTY-LICENSES.txt',
      'dist/cjs/package.json',
      'dist/types/package.json',
    ]);
    expect(paths).to.include('dist/index.js.map');
  });

  it('works from npm pack', () => {
    expectToWork(pack().tarball);
  });

  it('works from a git URL', () => {
    expectToWork(`git+${pathToFileURL(repository.folder).href}`);
  });
});
