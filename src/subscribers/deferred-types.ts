import type { AnyFunction } from '../validation/values.ts';

/** Where a deferred call is hooked: by default at priority 10, with none of the hook's arguments. */
export type DeferredHook =
  string | readonly [hook: string, priority?: number, acceptedArgs?: number];

/** A call that waits on a hook. */
export interface DeferredCall {
  method: string;
  hook: string;
  priority: number;
  args: unknown[];
  callback: AnyFunction;
}

/** What `deferCalls` returns: `save` for each `_save` of the target, and ways to manage them. */
export type Deferred<Target, MethodHooks = MethodHooksOf<Target>> = {
  [Name in DeferrableName<Target>]: (...args: SavedArgs<Target, MethodHooks, Name>) => void;
} & {
  /** Returns a callback that makes the call. A count of arguments for `where` leaves it unhooked. */
  setupCallback(
    method: DeferrableName<Target>,
    args: readonly unknown[],
    where?: DeferredHook | number,
  ): AnyFunction;
  /** Unhooks a method's calls from its hook, from another, or with `true` from all. Counts them. */
  removeCallback(method: DeferrableName<Target>, hook?: string | true, priority?: number): number;
  /** The calls that are hooked, of one method or of all. */
  getCallbacks(method?: DeferrableName<Target>): DeferredCall[];
};

type DeferrableName<Target> = {
  [Key in keyof Target]: Key extends `_${infer Name}`
    ? Target[Key] extends AnyFunction
      ? Name
      : never
    : never;
}[keyof Target] &
  string;

/** An instance's type does not lead to its statics, so there it is `unknown`. */
export type MethodHooksOf<Target> = Target extends { methodHooks: infer MethodHooks }
  ? MethodHooks
  : Target extends abstract new (...args: never) => object
    ? {}
    : unknown;

/** The method's parameters after those that the hook fills: after any, if the count is unknown. */
type SavedArgs<Target, MethodHooks, Name extends string> = Target[`_${Name}` &
  keyof Target] extends (...args: infer Args) => unknown
  ? Drop<Args, HookArgCount<MethodHooks, Name>>
  : never;

type HookArgCount<MethodHooks, Name> = unknown extends MethodHooks
  ? number
  : Name extends keyof MethodHooks
    ? MethodHooks[Name] extends readonly [string, unknown, infer Count]
      ? Count
      : MethodHooks[Name] extends string | readonly [string, unknown?]
        ? 0
        : number
    : 0;

type Drop<Args extends unknown[], Count, Dropped extends unknown[] = []> = '0' extends keyof Args
  ? | (Dropped['length'] extends Count ? Args : never)
    | (Count extends Dropped['length']
        ? never
        : Args extends [unknown?, ...infer Rest]
          ? Drop<Rest, Count, [...Dropped, unknown]>
          : never)
  : Args;
