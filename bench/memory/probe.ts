// A process that does one work, and prints how many bytes are still held afterwards.
import { setImmediate } from 'node:timers/promises';
import { MEMORY_WORKS } from './works.ts';

const WARM_UP_COUNT = 100;

async function bytesInUse(): Promise<number> {
  // A `WeakRef` keeps its target until the current task ends, and finalizers run in a later one.
  for (let pass = 0; pass < 3; pass++) {
    await setImmediate();
    gc!();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const work = MEMORY_WORKS[process.argv[2]!]!;

// A short first pass loads and compiles the code, which would otherwise count as held.
await work.run(WARM_UP_COUNT);
const before = await bytesInUse();
// It is exported so that it stays alive while it is weighed.
export const held = await work.run(work.count);
console.log((await bytesInUse()) - before);
