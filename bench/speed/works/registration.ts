import assert from 'node:assert/strict';
import { distinct } from '../../distinct.ts';
import type { Loop } from '../timing.ts';
import type { Work } from '../work.ts';

const SUBSCRIBERS = 20;
const HOOKS_EACH = 5;
const HOOKS = 25;

interface Filters {
  hasFilter(hook: string): unknown;
  applyFilters(hook: string, value: number): unknown;
}

interface Subscriber {
  Class: new () => object;
  /** What a user of `@wordpress/hooks` writes in place of `getFilters`. */
  addByHand(hooks: object, instance: object): void;
}

function createSubscriber(index: number): Subscriber {
  const filters = Array.from({ length: HOOKS_EACH }, (_, each) => ({
    hook: `hook_${(index * HOOKS_EACH + each) % HOOKS}`,
    method: `method${each}`,
  }));
  const map = filters.map(({ hook, method }) => `${hook}: '${method}'`);
  const methods = filters.map(({ method }) => `${method}(value) { return value + this.step; }`);
  const adds = filters.map(
    ({ hook, method }) => `hooks.addFilter('${hook}', 'bench/s${index}', it.${method}.bind(it));`,
  );
  return {
    Class: distinct(`class Subscriber${index} {
      static getFilters() { return { ${map.join(', ')} }; }
      step = 1;
      ${methods.join('\n')}
    }`),
    addByHand: distinct(`(hooks, it) => { ${adds.join('\n')} }`),
  };
}

/** Each turn starts from nothing but the classes, as a request or a tenant does. */
function registering(register: (subscribers: Subscriber[]) => Filters): Loop {
  const subscribers = Array.from({ length: SUBSCRIBERS }, (_, index) => createSubscriber(index));
  return (turns) => {
    let filters!: Filters;
    for (let i = 0; i < turns; i++) {
      filters = register(subscribers);
      assert.ok(filters.hasFilter('hook_0'));
    }
    // Only the last turn's hooks are fired, because this row is not about the time of runs.
    for (let hook = 0; hook < HOOKS; hook++) {
      assert.equal(filters.applyFilters(`hook_${hook}`, 0), (SUBSCRIBERS * HOOKS_EACH) / HOOKS);
    }
  };
}

export const REGISTRATION_WORKS: Record<string, Work> = {
  'adding 20 subscribers with 5 hooks each': {
    unit: 'µs',
    columns: {
      async hookwright() {
        const { EventManager } = await import('hookwright');
        return registering((subscribers) => {
          const manager = new EventManager();
          for (const { Class } of subscribers) manager.addSubscriber(new Class());
          return manager.api;
        });
      },
      async '@wordpress/hooks'() {
        const { createHooks } = await import('@wordpress/hooks');
        return registering((subscribers) => {
          const hooks = createHooks();
          for (const each of subscribers) each.addByHand(hooks, new each.Class());
          return hooks;
        });
      },
    },
  },
};
