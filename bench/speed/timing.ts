/** Does some work `turns` times, and throws if a result is wrong. */
export type Loop = (turns: number) => unknown;

/** A hook gets generated code after 1,000 runs with no change. This many are safely more. */
export const RUNS_TO_GET_HOT = 1250;

const WARM_UP_MS = 300;
const SAMPLE_MS = 4;

/** The nanoseconds that one of so many turns takes. */
export async function timeTurns(loop: Loop, turns: number): Promise<number> {
  const start = performance.now();
  await loop(turns);
  return ((performance.now() - start) * 1e6) / turns;
}

/** Runs a loop until V8 has optimized it. Returns how many turns make one short sample. */
export async function warmUp(loop: Loop): Promise<number> {
  const end = performance.now() + WARM_UP_MS;
  let turns = 1;
  while (performance.now() < end) {
    const turnsPerSample = Math.ceil((SAMPLE_MS * 1e6) / (await timeTurns(loop, turns)));
    turns = Math.max(turns, Math.min(2 * turns, turnsPerSample));
  }
  return turns;
}
