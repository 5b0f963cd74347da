import type { Untyped } from '../../validation/values.ts';
import type { CallbackStore } from '../callback-store.ts';
import type { Callback } from '../callback.ts';
import type { HookKind, Route } from '../hook-table.ts';
import type { Observer } from '../observers.ts';
import type { Attribution } from '../registration.ts';
import type { FatalErrors } from './fatal-errors.ts';
import type { RunStack } from './run-stack.ts';

/** Where a callback failed. `name`, `subscriber` and `plugin` are not enumerable. */
export interface ErrorContext extends Partial<Attribution> {
  kind: HookKind;
  hook: string;
  callback: Callback;
  priority: number;
}

/** Is given a callback's error in place of the caller. It may rethrow. */
export type ErrorHandler = (error: unknown, context: ErrorContext & { name: string }) => void;

/** A call that is about to be made. */
export interface InterceptedCall extends Readonly<Attribution> {
  readonly kind: HookKind;
  readonly hook: string;
  readonly callback: Callback;
  readonly priority: number;
  /** What the callback will receive. */
  readonly args: readonly unknown[];
}

/** Wraps a call. `next()` makes it, and in an async run always returns a promise. */
// `any`, so that an interceptor can treat the result as the value or promise that it knows it is.
export type Interceptor = (call: InterceptedCall, next: () => Untyped) => unknown;

/** What runs need of their engine. The two lists are replaced on a change, never changed. */
export interface RunContext {
  readonly store: CallbackStore;
  readonly stack: RunStack;
  readonly fatalErrors: FatalErrors;
  readonly onError: ErrorHandler | undefined;
  readonly interceptors: readonly Interceptor[];
  readonly observers: readonly Observer[];
  /** Makes a synchronous run without generated code. */
  readonly plainRoute: Route;
  nextCallId(): number;
}
