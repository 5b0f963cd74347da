import type { SyncHook } from 'tapable';
import { distinct } from '../../distinct.ts';
import { interned } from '../../libraries/hook-names.ts';
import { Counters } from '../counters.ts';
import { RUNS_TO_GET_HOT, type Loop } from '../timing.ts';
import type { Work } from '../work.ts';

const OTHER_ACTIONS = 600;

type Listener = (count: number) => void;

/** The little that an action needs, which an event emitter has too. */
interface Emitter {
  on(name: string, listener: Listener): unknown;
  emit(name: string, count: number): unknown;
}

function createListener(counters: Counters): Listener {
  return distinct('(count) => { counter.calls += count; }', { counter: counters.create() });
}

/** Ten callbacks on one action, once the others have been fired with a callback each. */
function amongOthers(emitter: Emitter): Loop {
  const others = interned(Array.from({ length: OTHER_ACTIONS }, (_, index) => `other_${index}`));
  const otherCounters = new Counters();
  for (const name of others) emitter.on(name, createListener(otherCounters));
  for (let run = 0; run < RUNS_TO_GET_HOT; run++) {
    for (const name of others) emitter.emit(name, 1);
  }
  otherCounters.check(RUNS_TO_GET_HOT);

  const counters = new Counters();
  for (let i = 0; i < 10; i++) emitter.on('hot', createListener(counters));
  return (turns) => {
    for (let i = 0; i < turns; i++) emitter.emit('hot', 1);
    counters.check(turns);
  };
}

export const ACTION_WORKS: Record<string, Work> = {
  'an action among 600 others': {
    unit: 'ns',
    columns: {
      async hookwright() {
        const api = new (await import('hookwright')).PluginAPI();
        return amongOthers({
          on: (name, listener) => api.addAction(name, listener),
          emit: (name, count) => api.doAction(name, count),
        });
      },
      async '@wordpress/hooks'() {
        const hooks = (await import('@wordpress/hooks')).createHooks();
        return amongOthers({
          on: (name, listener) => hooks.addAction(name, 'bench/listener', listener),
          emit: (name, count) => hooks.doAction(name, count),
        });
      },
      async tapable() {
        const tapable = await import('tapable');
        const hooks = new Map<string, SyncHook<[number]>>();
        return amongOthers({
          on(name, listener) {
            if (!hooks.has(name)) hooks.set(name, new tapable.SyncHook(['count']));
            hooks.get(name)!.tap('bench', listener);
          },
          emit: (name, count) => hooks.get(name)?.call(count),
        });
      },
      async hookable() {
        const hooks = new (await import('hookable')).HookableCore();
        return amongOthers({
          on: (name, listener) => hooks.hook(name, listener),
          emit: (name, count) => hooks.callHook(name, count),
        });
      },
      // tseep's main entry is the faster one, which generates code.
      tseep: async () => amongOthers(new (await import('tseep')).EventEmitter()),
    },
  },
};
