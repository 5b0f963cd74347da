import { AsyncSeriesWaterfallHook, SyncHook, SyncWaterfallHook } from 'tapable';
import { recording, type PageCallback } from '../../spec/recordings/front-page.ts';
import { distinct } from '../distinct.ts';
import { PAGE_HOOKS } from './hook-names.ts';
import { ASYNC_HOOK, toFunction, Unanswering, type Engine, type Library } from './library.ts';

type Tap = { name: string; stage: number; callback: PageCallback };

interface Hook {
  taps: Tap[];
  tap(tap: Tap, fn: unknown): void;
  tapPromise(tap: Tap, fn: unknown): void;
  promise(value: number): Promise<unknown>;
  call(...args: (number | undefined)[]): unknown;
  _resetCompilation(): void;
}

/** A program that uses tapable declares each hook's class and arguments ahead of time. */
type Shapes = Map<string, Shape>;
type Shape = { Class: new (argumentNames: [string]) => object; argumentNames: string[] };

const ONE_VALUE: Shape = { Class: SyncWaterfallHook, argumentNames: ['a'] };

function declareHooks(): Shapes {
  const shapes: Shapes = new Map([[ASYNC_HOOK, { ...ONE_VALUE, Class: AsyncSeriesWaterfallHook }]]);
  const read = (steps: typeof recording.steps): void => {
    for (const step of steps) {
      if (step[0] !== 'apply' && step[0] !== 'do') continue;
      const argumentNames = 'abcdef'.slice(0, step[2]).split('');
      const Class = step[0] === 'apply' ? SyncWaterfallHook : SyncHook;
      shapes.set(PAGE_HOOKS[step[1]]!, { Class, argumentNames });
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
      const { Class, argumentNames } = this.#shapes.get(name) ?? ONE_VALUE;
      hook = new Class(argumentNames as [string]) as Hook;
      this.hooks.set(name, hook);
    }
    if (hook.taps.some((tap) => tap.callback === callback && tap.stage === stage)) return;
    const tap = { name: 'bench', stage, callback };
    const fn = toFunction(callback);
    // tapable waits only for what `tapPromise` added, so a synchronous callback costs no promise.
    if (name === ASYNC_HOOK && fn.constructor.name === 'AsyncFunction') hook.tapPromise(tap, fn);
    else hook.tap(tap, fn);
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

  applyFiltersAsync(name: string, value: number): Promise<unknown> {
    return this.hooks.get(name)!.promise(value);
  }

  doAction(name: string, ...args: number[]): void {
    this.hooks.get(name)?.call(...args);
  }
}

export function tapable(): Library<Tapable> {
  const shapes = declareHooks();
  return {
    create: () => new Tapable(shapes),
    bind(engine, name) {
      const hook = engine.hooks.get(name)!;
      // Each use of a tapable hook is a call site of its own.
      return distinct('(value) => hook.call(value)', { hook });
    },
  };
}
