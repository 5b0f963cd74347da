import type {
  ActionArgs,
  ActionName,
  FilterArgs,
  FilterName,
  HookMap,
} from '../core/hook-types.ts';
import type { PluginAPI } from '../core/plugin-api.ts';
import { assertValid } from '../validation/assertions.ts';
import { usageError } from '../validation/messages.ts';
import { FUNCTION } from '../validation/rules.ts';
import type { AnyFunction } from '../validation/values.ts';
import { checkHook } from './check-hook.ts';

/** An API's spies share one callback on `all`, since an async run would call a second one late. */
const watchesByAPI = new WeakMap<object, Watches>();

class Watches {
  readonly list: { hook: string; spy: AnyFunction }[] = [];

  /** Returns nothing, so that an async run does not wait for a spy. */
  notify(name: string, ...args: unknown[]): void {
    for (const { spy } of this.list.filter(({ hook }) => hook === name)) spy(...args);
  }
}

/**
 * Calls a function at the start of each run of the hook, with all its arguments, and returns that
 * function. It is not one of the hook's callbacks, and what it returns is ignored.
 */
export function watchHook<
  Hooks extends HookMap,
  Name extends ActionName<Hooks> | FilterName<Hooks>,
  Spy extends (...args: ActionArgs<Hooks, Name> | FilterArgs<Hooks, Name>) => unknown,
>(api: PluginAPI<Hooks>, hook: Name, spy: Spy): Spy;
export function watchHook(api: PluginAPI, hook: string, spy: AnyFunction): AnyFunction {
  const name = checkHook(api, hook, 'watchHook');
  const where = { name: 'watchHook', hook };
  assertValid('spy', spy, FUNCTION, where);
  if (name === 'all') throw usageError('this hook has no runs. Add the spy as its callback', where);

  const watches = watchesByAPI.get(api) ?? new Watches();
  watchesByAPI.set(api, watches);
  api.addAction('all', [watches, 'notify'], -Infinity);
  watches.list.push({ hook: name, spy });
  return spy;
}
