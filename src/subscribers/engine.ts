import type { Callback } from '../core/callback.ts';
import type { Rule } from '../core/checks.ts';
import type { CallbackOptions } from '../core/registration.ts';
import { isFunction, type Untyped } from '../core/values.ts';

// Hooks and callbacks are untyped here, so that a `PluginAPI` with any map fits.

/** What an `EventManager` needs of a `PluginAPI`, or of whatever stands in for one. */
export interface HookEngine {
  addAction(
    hook: Untyped,
    callback: Untyped,
    how?: number | CallbackOptions,
    acceptedArgs?: number,
  ): unknown;
  addFilter(
    hook: Untyped,
    callback: Untyped,
    how?: number | CallbackOptions,
    acceptedArgs?: number,
  ): unknown;
  removeAction(hook: Untyped, callback: Callback, priority: number): boolean;
  removeFilter(hook: Untyped, callback: Callback, priority: number): boolean;
  hasAction(hook: Untyped, callback: Callback, priority: number): number | boolean;
  hasFilter(hook: Untyped, callback: Callback, priority: number): number | boolean;
}

// `wp.hooks` has methods of the same names, which take other arguments.
export const ENGINE: Rule = [
  (api) => isFunction(api?.addAction) && !api.filters?.__current,
  'a PluginAPI or fromWordPressHooks(wp.hooks)',
];
