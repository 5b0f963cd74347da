import { groupBy } from '../../collections/group-by.ts';
import { show } from '../../validation/messages.ts';
import type { OpenCall } from '../recording/records.ts';
import { count, duration } from '../rendering/format.ts';
import { fullName } from '../wording.ts';
import type { Problem } from './problem.ts';

const MIN_MILLISECONDS = 1000;

/**
 * Finds the async callbacks that have not settled for a second or more. Oldest calls come first.
 */
export function findUnfinished(openCalls: readonly OpenCall[], now: number): Problem[] {
  const overdue = openCalls.filter(
    ({ run, call }) => run.isAsync && now - call.start >= MIN_MILLISECONDS,
  );
  const groups = groupBy(
    overdue,
    ({ run, call }) => `${fullName(call.callback)} on ${show(run.hook)}`,
  );
  return [...groups].map(([who, calls]) => {
    const { run, call, timer } = calls[0]!;
    const howMany = calls.length > 1 ? ` (${count(calls.length, 'call')} have not)` : '';
    const fix = timer.isInNestedHook
      ? 'A hook that it fired has not finished either, so look there first.'
      : 'Make sure that its promise settles, or give the hook a timeout.';
    const message = `${who} has not finished after ${duration(now - call.start)}${howMany}. ${fix}`;
    return { kind: 'unfinished', hook: run.hook, message };
  });
}
