import { groupBy } from '../../collections/group-by.ts';
import type { Recording } from '../recording/recording.ts';
import { duration, number } from '../wording.ts';
import { toProblem, type Problem } from './problem.ts';

const MIN_MILLISECONDS = 1000;

/** Finds the async callbacks that have not settled for a second or more, the oldest first. */
export function findUnfinished({ openCalls, clock }: Recording): Problem[] {
  const overdue = [...openCalls].filter((call) => call.isAwaiting && call.time >= MIN_MILLISECONDS);
  const groups = groupBy(overdue, ({ callback }) => toProblem('unfinished', callback, '').message);
  const orMore = clock.awaitingCalls > openCalls.size ? ' or more' : '';
  return [...groups.values()].map((group) => {
    const { callback, time, asyncRuns } = group[0]!;
    const howMany = group.length > 1 ? ` (${number(group.length)}${orMore} calls have not)` : '';
    const fix =
      asyncRuns > 0
        ? 'A hook that it fired has not finished either, so look there first.'
        : 'Make sure that its promise settles, or give the hook a timeout.';
    const text = `has not finished after ${duration(time)}${howMany}. ${fix}`;
    return toProblem('unfinished', callback, text);
  });
}
