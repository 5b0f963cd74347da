import type { CheckedOptions } from './callback-options.ts';
import type { Registration } from './registration.ts';

/** A callback's turn in a run. */
export interface Call {
  readonly registration: Registration;
  /** The priority that it runs with: its target's, if `before` or `after` moved it. */
  readonly priority: number;
  /** As they were when the call was planned. */
  readonly options: CheckedOptions;
}

/** A hook's calls in run order. It is never changed, so runs can share it and keep it. */
export interface Schedule {
  readonly calls: readonly Call[];
  /** The list's two counts when this was made. */
  readonly version: number;
  readonly upgrades: number;
}

export function toCall(registration: Registration, priority = registration.priority): Call {
  return { registration, priority, options: registration.options };
}
