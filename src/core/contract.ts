// What the engine needs of hook definitions. The code behind these interfaces comes with
// `defineHooks`, so a program that defines no hooks does not bundle it.
import type { Untyped } from '../validation/values.ts';
import type { HookKind } from './hook-table.ts';
import type { HookMap } from './hook-types.ts';
import type { Registration } from './registration.ts';
import type { Run } from './run/run.ts';
import type { Call } from './schedule.ts';

/** What `defineHooks` returns. `HooksOf` gives its hook map. */
export interface HookDefinitions<Hooks extends HookMap = Untyped> {
  /** Carries the hook map for the compiler. It does not exist at run time. */
  readonly '~hooks': Hooks;
}

/**
 * The key of the function that makes a `Catalog` from definitions. Copies of the package share it.
 */
export const CREATE_CATALOG = Symbol.for('hookwright.createCatalog.1');

/** The definitions of one API: the host's, and those of its plugins. */
export interface Catalog {
  contractOf(hook: string): Contract | undefined;
  /** The defined name that this one was most likely meant to be. */
  nearestName(hook: string): string | undefined;
  /** Replaces a plugin's definitions, or throws. Returns the names and patterns that it touched. */
  define(plugin: string, definitions: object): string[];
}

/** A step that is over when it returns, or else when the promise settles. */
export type Pending = Promise<unknown> | undefined;

/** How a defined hook runs. */
export interface Contract {
  readonly isCritical: boolean;
  /**
   * Whether a call that goes well needs nothing of it: no schema, `until`, timeout or `parallel`.
   */
  readonly allowsQuickRuns: boolean;
  /** Whether it has a `schema` or an `until`, which must see each value. */
  readonly readsValues: boolean;
  /** Whether a promise that a callback returns is an error. */
  refusesPromises(isAsync: boolean): boolean;
  /** The error for this result, if it is such a promise. */
  refusePromise(run: Run, registration: Registration, result: unknown): Error | undefined;
  /** The error for firing the hook in this way, if that is wrong. */
  refuseFiring(hook: string, kind: HookKind, isAsync: boolean): Error | undefined;
  /**
   * Makes a call through `invoke`, and throws or rejects if it takes too long or must not be async.
   */
  guardCall(
    run: Run,
    registration: Registration,
    invoke: (deadline?: Deadline) => unknown,
  ): unknown;
  /** Throws or rejects for a bad value. With no registration, that is the initial value. */
  validate(run: Run, value: unknown, registration?: Registration): Pending;
  /** Whether the run's present value ends it. */
  isFinal(run: Run): boolean;
  /** Only for a parallel hook: makes this call, and the others of its priority beside it. */
  readonly runInParallel: ((run: Run, first: Call) => Promise<void>) | undefined;
}

/** The time limit of one call. */
export interface Deadline {
  readonly signal: AbortSignal;
}
