/** Does some work `turns` times, and throws if a result is wrong. */
export type Loop = (turns: number) => unknown;

const WARM_UP_MS = 600;
const SAMPLE_MS = 4;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

/** Milliseconds that one call of `work` takes. */
export async function timeOnce(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Warms a loop up. Returns a function that takes one short sample: nanoseconds for one turn. */
export async function warmUp(loop: Loop): Promise<() => Promise<number>> {
  let turns = 1;
  for (let spent = 0; spent < WARM_UP_MS;) {
    const took = await timeOnce(() => loop(turns));
    if (took < SAMPLE_MS) turns *= 2;
    spent += took;
  }
  return async () => ((await timeOnce(() => loop(turns))) / turns) * 1e6;
}
