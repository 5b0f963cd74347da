import { groupBy } from '../../collections/group-by.ts';
import { show } from '../../validation/messages.ts';
import type { OpenCalls } from '../recording/open-calls.ts';
import type { OpenCall } from '../recording/records.ts';
import { duration, number } from '../rendering/format.ts';
import { fullName } from '../wording.ts';
import type { Problem } from './problem.ts';

const MIN_MILLISECONDS = 1000;

/** One open call, or several that began no later than it did. */
interface Waiting {
  readonly open: OpenCall;
  readonly calls: number;
}

/**
 * Finds the async callbacks that have not settled for a second or more. Oldest calls come first.
 */
export function findUnfinished(openCalls: OpenCalls, now: number): Problem[] {
  const waiting: Waiting[] = [
    ...openCalls.kept().map((open) => ({ open, calls: 1 })),
    ...openCalls.forgotten().map(({ newest, forgotten }) => ({ open: newest, calls: forgotten })),
  ]
    .filter(({ open }) => open.run.isAsync)
    .sort((a, b) => a.open.call.start - b.open.call.start);
  const groups = groupBy(
    waiting,
    ({ open }) => `${fullName(open.call.callback)} on ${show(open.run.hook)}`,
  );
  return [...groups].flatMap(([who, group]) => toProblem(who, group, now) ?? []);
}

function toProblem(who: string, group: Waiting[], now: number): Problem | undefined {
  const isOverdue = ({ open }: Waiting): boolean => now - open.call.start >= MIN_MILLISECONDS;
  const overdue = group.filter(isOverdue);
  if (overdue.length === 0) return undefined;

  const { run, call, timer } = overdue[0]!.open;
  const total = overdue.reduce((sum, { calls }) => sum + calls, 0);
  // Forgotten calls go by the start of the newest, so some of them may be overdue before it is.
  const mayBeMore = group.some((each) => each.open.counted && !isOverdue(each));
  const fix = timer.isInNestedHook
    ? 'A hook that it fired has not finished either, so look there first.'
    : 'Make sure that its promise settles, or give the hook a timeout.';
  const message = `${who} has not finished after ${duration(now - call.start)}${howMany(total, mayBeMore)}. ${fix}`;
  return { kind: 'unfinished', hook: run.hook, message };
}

function howMany(calls: number, mayBeMore: boolean): string {
  if (mayBeMore) return ` (${number(calls)} or more calls have not)`;
  return calls > 1 ? ` (${number(calls)} calls have not)` : '';
}
