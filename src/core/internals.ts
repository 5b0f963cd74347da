// What managers and plugins use of an engine beyond its public methods. They may come from another
// copy of the package, so a change here needs a new key. To a copy with another key, the engine is
// then a custom one.
import { propertyOf } from '../validation/values.ts';
import type { CallbackStore } from './callback-store.ts';
import type { Catalog, Contract } from './contract.ts';
import type { HookKind } from './hook-table.ts';
import type { Observer, Submission } from './observers.ts';
import type { Interceptor } from './run/context.ts';
import type { Transaction } from './transaction.ts';

export const INTERNALS = Symbol.for('hookwright.internals.1');

/** What both `PluginAPI` and the bridge to `@wordpress/hooks` offer. */
export interface EngineInternals {
  readonly transaction: Transaction;
  storeOf(kind: HookKind): CallbackStore;
  /** Where managers keep their claims on its callbacks. */
  ledger?: object;
}

/** What `PluginAPI` alone offers, for `Plugins`. */
export interface HostInternals extends EngineInternals {
  catalog: Catalog | undefined;
  readonly observers: readonly Observer[];
  definitionsChanged(namesAndPatterns: readonly string[]): void;
  runAsync(hook: string, kind: HookKind, args: unknown[], rules?: RunRules): Promise<unknown>;
}

/** What holds for one run alone. */
export interface RunRules {
  /** Stands in for the hook's own. */
  readonly contract: Contract;
  /** Goes around all the others. */
  readonly interceptor: Interceptor;
}

/** Custom engines and stubs have none. */
export function internalsOf(engine: object): EngineInternals | undefined {
  return propertyOf(engine, INTERNALS) as EngineInternals | undefined;
}

export function hostInternalsOf(engine: object): HostInternals | undefined {
  const internals = internalsOf(engine);
  return internals && 'runAsync' in internals ? (internals as HostInternals) : undefined;
}

/** Lets an inspector note the user's line while that is still on the stack. */
export function reportSubmission(engine: object, submission: Submission): void {
  for (const observer of hostInternalsOf(engine)?.observers ?? []) observer.submitted(submission);
}
