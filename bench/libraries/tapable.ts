import { AsyncSeriesWaterfallHook, SyncHook, SyncWaterfallHook } from 'tapable';
import { recording, type Engine, type PageCallback } from '../../spec/recordings/front-page.ts';
import { distinct, toFunction, Unanswering, type Library } from '../library.ts';

type Tap = { name: string; stage: number; callback: PageCallback };

interface Hook {
  taps: Tap[];
  tap(tap: Tap, fn: unknown): void;
  call(...args: (number | undefined)[]): unknown;
  _resetCompilation(): void;
}

/** A program that uses tapable declares each hook's class and arguments ahead of time. */
type Shapes = Map<string, { isFilter: boolean; argumentNames: string[] }>;

const ONE_VALUE = { isFilter: true, argumentNames: ['a'] };

function shapesOf(hooks: string[]): Shapes {
  const shapes: Shapes = new Map();
  const read = (steps: typeof recording.steps): void => {
    for (const step of steps) {
      if (step[0] !== 'apply' && step[0] !== 'do') continue;
      const argumentNames = 'abcdef'.slice(0, step[2]).split('');
      shapes.set(hooks[step[1]]!, { isFilter: step[0] === 'apply', argumentNames });
      for (const [, nested = []] of step[3] ?? []) read(nested);
    }
  };
  read(recording.steps);
  return shapes;
}

class Tapable extends Unanswering implements Engine {
  readonly hooks = new Map<string, Hook>();
  readonly #shapes: Shapes;

  constructor(shapes: Shapes) {
    super();
    this.#shapes = shapes;
  }

  addFilter(name: string, callback: PageCallback, stage: number): void {
    let hook = this.hooks.get(name);
    if (!hook) {
      const { isFilter, argumentNames } = this.#shapes.get(name) ?? ONE_VALUE;
      const names = argumentNames as [string];
      hook = (isFilter ? new SyncWaterfallHook(names) : new SyncHook(names)) as unknown as Hook;
      this.hooks.set(name, hook);
    }
    if (hook.taps.some((tap) => tap.callback === callback && tap.stage === stage)) return;
    hook.tap({ name: 'bench', stage, callback }, toFunction(callback));
  }

  /** tapable has no removal, so this does what its users do. */
  removeFilter(name: string, callback: PageCallback, stage: number): void {
    const hook = this.hooks.get(name);
    if (!hook) return;
    hook.taps = hook.taps.filter((tap) => tap.callback !== callback || tap.stage !== stage);
    hook._resetCompilation();
  }

  removeAllFilters(name: string): void {
    this.hooks.delete(name);
  }

  applyFilters(name: string, value: number, ...args: number[]): unknown {
    const hook = this.hooks.get(name);
    return hook === undefined ? value : hook.call(value, ...args);
  }

  doAction(name: string, ...args: number[]): void {
    this.hooks.get(name)?.call(...args);
  }
}

export function tapable(hooks: string[]): Library<Tapable> {
  const shapes = shapesOf(hooks);
  return {
    create: () => new Tapable(shapes),
    bind(engine, name) {
      const hook = engine.hooks.get(name)!;
      // Each use of a tapable hook is a call site of its own.
      return distinct('(value) => hook.call(value)', { hook });
    },
    chain(_engine, name, callbacks) {
      const hook = new AsyncSeriesWaterfallHook<[number]>(['value']);
      for (const callback of callbacks) hook.tapPromise('bench', callback);
      const byName = new Map([[name, hook]]);
      return (value) => byName.get(name)!.promise(value);
    },
  };
}
