import { tidy } from '../../validation/messages.ts';

/** It has a class so that `onError` can be kept from swallowing it. */
export class RunawayError extends RangeError {}

/** `names` are the running hooks and the one that found no room. At `start` they begin to repeat. */
export function depthError(names: string[], start: number, limit: string): RunawayError {
  // If no hook repeats, the last few will have to do.
  const cycle =
    start === -1
      ? names.slice(-5)
      : names.slice(start, names.indexOf(names[start]!, start + 1) + 1);
  return new RunawayError(
    `Hooks nest deeper than ${limit}: ${cycle.map(tidy).join(' > ')}. Stop them from firing each other without end.`,
  );
}

/** Whether about 80 kB of the call stack are left: a call pushes all its arguments onto it. */
export function hasStackRoom(): boolean {
  try {
    Reflect.apply(Boolean, undefined, Array(10_000));
    return true;
  } catch {
    return false;
  }
}
