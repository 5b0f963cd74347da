import assert from 'node:assert/strict';
import { Project } from '../spec/support/project.ts';
import { figure, printTable, progress, ratio } from './output.ts';
import type { Part, Settings } from './part.ts';

const FILES = 1000;

const WAYS: Record<string, string> = {
  discover: "await (await import('hookwright/node')).discover('plugins', manager);",
  'generated wiring': "(await import('./eager.js')).wire(manager);",
  'generated with --lazy': "(await import('./lazy.js')).wire(manager);",
};

/** From a running process with the main entry loaded, until every subscriber is attached. */
function program(attach: string): string {
  return `import { EventManager } from 'hookwright';
    const manager = new EventManager();
    const start = performance.now();
    ${attach}
    const time = performance.now() - start;
    console.log(JSON.stringify([time, manager.getSubscribers().length, manager.api.applyFilters('hook_7', 1)]));`;
}

function createProject(): Project {
  const project = new Project();
  for (let index = 0; index < FILES; index++) {
    const source = `export class Plugin${index} {
      static getFilters() { return { hook_${index}: 'add' }; }
      add(value) { return value + ${index}; }
    }`;
    project.write({ [`plugins/plugin-${index}.js`]: source });
  }
  project.hookwright('generate', 'plugins', '--out', 'eager.js');
  project.hookwright('generate', 'plugins', '--out', 'lazy.js', '--lazy');
  return project;
}

function report(ways: string[], { repeats }: Settings): void {
  const project = createProject();
  const times = ways.map((): number[] => []);
  for (let round = 1; round <= repeats; round++) {
    progress(`start-up, round ${round}`);
    for (const [index, way] of ways.entries()) {
      const [time, ...results] = project.evaluate(program(WAYS[way]!));
      assert.deepEqual(results, [FILES, 8]);
      times[index]!.push(time);
    }
  }
  printTable('Start-up', [
    ['1,000 subscriber files', 'ms', `Times faster than ${ways[0]}`],
    ...ways.map((way, index) => [way, figure(times[index]!), ratio(times[0]!, times[index]!)]),
  ]);
}

export const startUp: Part = { rows: Object.keys(WAYS), report };
