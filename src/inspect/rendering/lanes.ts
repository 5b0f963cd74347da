import type { Bar } from './bars.ts';

/**
 * Sorts bars into as few lanes as it takes for none to overlap another. The first lane is
 * preferred.
 */
export function toLanes(bars: readonly Bar[]): Bar[][] {
  const byEnd = bars.toSorted((a, b) => a.end - b.end || a.start - b.start);
  const lanes: Bar[][] = [];
  const laneOf = new Map<Bar, Bar[]>();
  const freeLanes: Bar[][] = [];
  let ended = 0;

  for (const bar of bars.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    for (; byEnd[ended]!.end <= bar.start && laneOf.has(byEnd[ended]!); ended++) {
      const lane = laneOf.get(byEnd[ended]!)!;
      if (lane !== lanes[0]) freeLanes.push(lane);
    }
    const isFirstFree = lanes[0] !== undefined && lanes[0].at(-1)!.end <= bar.start;
    const lane = (isFirstFree ? lanes[0] : freeLanes.pop()) ?? [];
    if (lane.length === 0) lanes.push(lane);
    lane.push(bar);
    laneOf.set(bar, lane);
  }
  return lanes;
}
