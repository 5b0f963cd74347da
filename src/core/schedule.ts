import type { CheckedOptions } from './callback-options.ts';
import type { Registration } from './registration.ts';

/** A registration as a run copied it. Adding the callback again does not change the copy. */
export interface Call {
  readonly registration: Registration;
  readonly options: CheckedOptions;
  /** The priority that it runs with: its target's, if `before` or `after` moved it. */
  readonly priority: number;
}

/** Calls in run order. Runs share a schedule, so it is never changed. */
export type Schedule = readonly Call[];

export function toCall(registration: Registration, priority = registration.priority): Call {
  return { registration, options: registration.options, priority };
}
