import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export type Files = Record<string, string>;

const root = realpathSync(mkdtempSync(join(tmpdir(), 'hookwright-')));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

export const TSC = resolve('node_modules/typescript/bin/tsc');
export const STRICT = {
  strict: true,
  noUnusedLocals: true,
  target: 'es2022',
  module: 'nodenext',
  types: [],
};

/** A user's project in a temporary folder, with the built package linked into it. */
export class Project {
  readonly folder: string;

  /** A project inside a `parent` also finds the packages that are installed there. */
  constructor(files: Files = {}, packages = ['hookwright'], parent?: Project) {
    this.folder = mkdtempSync(join(parent?.folder ?? root, 'project-'));
    this.write({ 'package.json': '{ "type": "module" }', ...files });
    for (const name of packages) {
      const link = this.path(`node_modules/${name}`);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(resolve(name === 'hookwright' ? '.' : `node_modules/${name}`), link, 'junction');
    }
  }

  path(file: string) {
    return join(this.folder, file);
  }

  write(files: Files) {
    for (const [file, text] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), text);
    }
  }

  /** Installs a copy of the built package, which unlike a link shares no module with this one. */
  copyPackage(name: string) {
    for (const part of ['dist', 'package.json'])
      cpSync(part, this.path(`node_modules/${name}/${part}`), { recursive: true });
  }

  read(file: string) {
    return readFileSync(this.path(file), 'utf8');
  }

  spawn(command: string, ...args: string[]) {
    return spawnSync(command, args, { cwd: this.folder, encoding: 'utf8', timeout: 240_000 });
  }

  /** Runs a command that must succeed, and gives its output. */
  exec(command: string, ...args: string[]) {
    const { status, stdout, stderr } = this.spawn(command, ...args);
    if (status !== 0)
      throw new Error(`${[command, ...args].join(' ')} failed:\n${stdout}${stderr}`);
    return stdout;
  }

  node(...args: string[]) {
    return this.exec(process.execPath, ...args);
  }

  /** Runs a module that prints JSON, and gives the value. */
  evaluate(source: string, ...flags: string[]) {
    this.write({ 'evaluate.mjs': source });
    return JSON.parse(this.node(...flags, 'evaluate.mjs'));
  }

  hookwright(...args: string[]) {
    return this.spawn(process.execPath, resolve('dist/cli.js'), ...args);
  }

  /** Compiles the project with a strict tsc, in place. */
  compile(options: object = {}) {
    this.write({ 'tsconfig.json': JSON.stringify({ compilerOptions: { ...STRICT, ...options } }) });
    this.node(TSC);
  }
}

/**
 * Discovers the `plugins` folders of many projects in one Node process, since starting one takes
 * longer than the work. The loader that runs the specs is not active there. For each project's name,
 * the function that is returned gives the message of its error, or the value of `expression`.
 */
export function discoverEach(
  projects: Record<string, Files>,
  expression: string,
  ...flags: string[]
) {
  let outcomes: Record<string, unknown> | undefined;

  function run() {
    const host = new Project({}, ['hookwright', 'ioredis', 'tsx']);
    const folders = Object.entries(projects).map(([name, files]) => [
      name,
      new Project(files, [], host).path('plugins'),
    ]);
    const source = `import { EventManager } from 'hookwright';
      import { discover } from 'hookwright/node';
      const outcomes = {};
      for (const [name, folder] of ${JSON.stringify(folders)}) {
        const manager = new EventManager();
        const { api } = manager;
        outcomes[name] = await discover(folder, manager).then((found) => ${expression}, (error) => error.message);
      }
      console.log(JSON.stringify(outcomes));`;
    return host.evaluate(source, ...flags);
  }

  return (name: string) => (outcomes ??= run())[name];
}
