/** It has a class so that `onError` can be kept from swallowing it. */
export class RunawayError extends RangeError {}

/** Whether about 80 kB of the call stack are left: a call pushes all its arguments onto it. */
export function hasStackRoom(): boolean {
  try {
    Reflect.apply(Boolean, undefined, Array(10_000));
    return true;
  } catch {
    return false;
  }
}
