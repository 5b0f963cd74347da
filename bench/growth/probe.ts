// A process that times one work at a size and at ten times that, and prints both as JSON.
import { GROWTHS } from './works.ts';

const ROUNDS = 3;

const [name = '', items] = process.argv.slice(2);

/** The milliseconds that the work takes at this size, as the mean of so many times. */
async function time(size: number, times: number): Promise<number> {
  const works = Array.from({ length: times }, () => GROWTHS[name]!(size));
  const start = performance.now();
  for (const work of works) await work();
  return (performance.now() - start) / times;
}

let small = Infinity;
let large = Infinity;
for (let round = 0; round < ROUNDS; round++) {
  // The small size is done ten times, so that both fill as much of the heap and the CPU's cache.
  small = Math.min(small, await time(Number(items), 10));
  large = Math.min(large, await time(10 * Number(items), 1));
}
console.log(JSON.stringify({ small, large }));
