/** Sets a work up for so many items, and returns the part to time, which checks its own result. */
export type Growth = (size: number) => () => void | Promise<void>;

export type Increment = (count: number) => number;

/** So many filter callbacks, each of which adds 1. */
export function createIncrements(size: number): Increment[] {
  return Array.from({ length: size }, () => (count) => count + 1);
}
