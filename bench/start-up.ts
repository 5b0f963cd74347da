import assert from 'node:assert/strict';
import { Project } from '../spec/support/project.ts';
import { figure, printTable, progress } from './report.ts';
import { median } from './timing.ts';

const FILES = 1000;
const ROUNDS = 5;

const WAYS = {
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

export function reportStartUp(): void {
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

  const rounds = Array.from({ length: ROUNDS }, (_, round) => {
    progress(`start-up, round ${round + 1}`);
    return Object.values(WAYS).map((attach): number => {
      const [time, ...results] = project.evaluate(program(attach));
      assert.deepEqual(results, [FILES, 8]);
      return time;
    });
  });
  const times = Object.keys(WAYS).map((_, way) => median(rounds.map((round) => round[way]!)));
  const rows = Object.keys(WAYS).map((name, way) => [
    name,
    figure(times[way]!),
    figure(times[0]! / times[way]!),
  ]);
  printTable('Start-up', [['1,000 subscriber files', 'ms', 'Times faster'], ...rows]);
}
