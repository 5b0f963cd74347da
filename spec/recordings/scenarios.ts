import { readFileSync } from 'node:fs';
import type { Callback, PluginAPI } from '../../src/index.ts';

export type Step =
  | ['add', hook: string, callback: string, priority: number, acceptedArgs: number]
  | ['remove', hook: string, callback: string, priority: number]
  | ['removeAll', hook: string, priority: number | null]
  | ['has', hook: string, callback: string | null]
  | ['do' | 'apply', hook: string, args: string[]]
  | ['didAction' | 'didFilter', hook: string]
  | ['doing', hook: string | null]
  | ['current'];

export interface Scenario {
  name: string;
  /** For each callback, the steps that it makes in its first call, its second, and so on. */
  bodies: Record<string, Step[][]>;
  steps: Step[];
  trace: string[];
}

export const scenarios = JSON.parse(
  readFileSync('spec/recordings/scenarios.json', 'utf8'),
) as Scenario[];

/** Plays a scenario and writes down what happens, in the words of the recorded traces. */
export class Replay {
  readonly trace: string[] = [];
  protected readonly api: PluginAPI;
  readonly #bodies: Scenario['bodies'];
  readonly #callbacks: Record<string, Callback> = {};

  constructor(api: PluginAPI, bodies: Scenario['bodies']) {
    this.api = api;
    this.#bodies = structuredClone(bodies);
    const define =
      (name: string) =>
      (...args: string[]) =>
        this.#called(name, args);
    for (const name of ['f', 'g', 'h']) this.#callbacks[name] = define(name);
    for (const [owner, target] of Object.entries({ o: {}, p: {}, K: class {} })) {
      for (const method of ['m', 'n']) {
        const name = `${owner}.${method}`;
        this.#callbacks[name] = [Object.assign(target, { [method]: define(name) }), method];
      }
    }
  }

  play(steps: Step[]): string[] {
    for (const step of steps) {
      const answer = this.#make(step);
      if (!['add', 'removeAll', 'do'].includes(step[0])) {
        this.trace.push(`${step[0]}=${String(answer)}`);
      }
    }
    return this.trace;
  }

  #called(name: string, args: string[]): unknown {
    this.trace.push(`${name}(${args.join()})`);
    return this.playBody(this.#bodies[name]?.shift() ?? [], `${args[0] ?? ''}>${name}`);
  }

  /** Makes the steps of one call of a callback, and gives what that returns. */
  protected playBody(steps: Step[], result: string): unknown {
    this.play(steps);
    return result;
  }

  #make(step: Step): unknown {
    const api = this.api;
    const callbacks = this.#callbacks;
    switch (step[0]) {
      case 'add':
        return api.addFilter(step[1], callbacks[step[2]]!, step[3], step[4]);
      case 'remove':
        return api.removeFilter(step[1], callbacks[step[2]]!, step[3]);
      case 'removeAll':
        return api.removeAllFilters(step[1], step[2] ?? undefined);
      case 'has':
        return step[2] ? api.hasFilter(step[1], callbacks[step[2]]!) : api.hasFilter(step[1]);
      case 'do':
        return api.doAction(step[1], ...step[2]);
      case 'apply':
        return api.applyFilters(step[1], ...step[2]);
      case 'didAction':
        return api.didAction(step[1]);
      case 'didFilter':
        return api.didFilter(step[1]);
      case 'doing':
        return api.doingFilter(step[1] ?? undefined);
      case 'current':
        return api.currentFilter();
    }
  }
}
