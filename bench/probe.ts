// A process that takes one measurement, named by its arguments, and prints it as JSON.
import assert from 'node:assert/strict';
import { GROWTHS } from './growths.ts';
import { LIBRARIES } from './works.ts';

function heapMiB(): number {
  gc!();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

/** The fastest of seven rounds, in milliseconds. */
function growth(name: string, size: number): number {
  const times = Array.from({ length: 7 }, () => {
    const start = performance.now();
    assert.equal(GROWTHS[name]!(size), size);
    return performance.now() - start;
  });
  return Math.min(...times);
}

/** MiB held after a million different unheard names, and after `resetCounts()` if there is one. */
async function memory(name: string): Promise<number[]> {
  const engine = (await LIBRARIES[name]!()).create();
  const before = heapMiB();
  for (let i = 0; i < 1e6; i++) engine.doAction(`option_${i}`);
  const held = [heapMiB() - before];
  if ('resetCounts' in engine) {
    (engine.resetCounts as () => void)();
    held.push(heapMiB() - before);
  }
  // This also keeps the engine alive while it is weighed.
  assert.equal(engine.applyFilters('last', 1), 1);
  return held;
}

const [kind, name = '', size] = process.argv.slice(2);
console.log(JSON.stringify(kind === 'growth' ? growth(name, Number(size)) : await memory(name)));
