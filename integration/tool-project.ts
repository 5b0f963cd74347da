import { cpSync } from 'node:fs';
import { Project, type Files } from '../spec/support/project.ts';
import { pack } from './pack.ts';

let workspace: Project | undefined;

/** Installs the packed package beside the tools that `tools/` pins, once for all tests. */
function installTools() {
  if (!workspace) {
    const project = new Project({}, []);
    for (const file of ['package.json', 'package-lock.json'])
      cpSync(`integration/tools/${file}`, project.path(file));
    const flags = ['--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund'];
    project.exec('npm', 'install', '--include=dev', ...flags, pack().tarball);
    workspace = project;
  }
  return workspace;
}

/** A user's project that has the packed package and the tools. */
export class ToolProject extends Project {
  constructor(files: Files, type: 'module' | 'commonjs' = 'module') {
    super({ 'package.json': JSON.stringify({ type }), ...files }, [], installTools());
  }

  /** Runs a tool's command, which must succeed, and gives its output. */
  run(tool: string, ...args: string[]) {
    return this.exec(installTools().path(`node_modules/.bin/${tool}`), ...args);
  }
}

/** Installs the tools before a suite, since that may take longer than a test is allowed. */
export function useTools() {
  before(function () {
    this.timeout(300_000);
    installTools();
  });
}
