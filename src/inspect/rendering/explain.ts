import { describe, show } from '../../core/values.ts';
import type { Registration } from '../../core/registration.ts';
import type { Additions } from '../recording/additions.ts';
import type { CallRecord, RunRecord } from '../recording/records.ts';
import { count, duration, noChange } from './format.ts';

interface Facts {
  held: Registration[];
  timesFired: number;
  lastRun: RunRecord | undefined;
}

/** A hook's callbacks in order, where each was added, and what each did in the last run. */
export function explain(
  hook: string,
  { held, timesFired, lastRun }: Facts,
  additions: Additions,
): string {
  const fired = hook === 'all' ? 'runs before every hook' : `fired ${count(timesFired, 'time')}`;
  return [
    `${show(hook)} has ${count(held.length, 'callback')} and ${fired}.`,
    ...held.map((each) => `  ${each.priority}  ${describe(each.callback)}${additions.where(each)}`),
    lastRun ? headlineOf(lastRun) : 'No run of it is recorded.',
    ...(lastRun?.calls ?? []).map((call) => `  ${call.priority}  ${call.name}: ${outcomeOf(call)}`),
  ].join('\n');
}

function headlineOf({ kind, time, isOver, before, after }: RunRecord): string {
  if (!isOver) return 'Its last run is not over.';
  return `Its last run took ${duration(time)}${kind === 'filter' ? `: ${before} → ${after}` : '.'}`;
}

function outcomeOf(call: CallRecord): string {
  const { error, before, after, isChange, isOnAll, isOver, time } = call;
  if (!isOver) return 'still running';
  if (error !== undefined) return `threw ${error}`;
  if (after === undefined) return `ran${isOnAll ? ' on "all"' : ''} for ${duration(time)}`;
  return isChange ? `${before} → ${after}` : noChange(call);
}
