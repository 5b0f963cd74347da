import sinon from 'sinon';
import type { InspectedRun } from '../../src/inspect/index.ts';

/** Runs as `hook(callback[nested])`. */
export const outline = (runs: InspectedRun[]): string =>
  runs
    .map(
      ({ hook, callbacks }) =>
        `${hook}(${callbacks.map((call) => `${call.name}[${outline(call.runs)}]`).join()})`,
    )
    .join();

/** Makes time pass only by the function that it returns, until `sinon.restore()`. */
export function useClock() {
  let now = 0;
  // Unlike a stub, a replacement does not keep a record of each call.
  sinon.define(performance, 'now', () => now);
  return (ms: number) => void (now += ms);
}

export function pendingPromise() {
  let resolve!: () => void;
  const promise = new Promise<void>((settle) => (resolve = settle));
  return { promise, resolve };
}

export function hang() {
  return new Promise(() => {});
}
