import type { Hook } from '../../core/hook-table.ts';
import { describe, show } from '../../core/values.ts';
import type { Additions } from '../recording/additions.ts';
import type { CallRecord, RunRecord } from '../recording/records.ts';
import { count, duration } from './format.ts';

/** A hook's callbacks in order, where each was added, and what each did in the last run. */
export function explain(
  name: string,
  hook: Hook | undefined,
  lastRun: RunRecord | undefined,
  additions: Additions,
): string {
  const held = hook?.list?.registrations() ?? [];
  const fired = (hook?.action ?? 0) + (hook?.filter ?? 0);
  const lines = [
    `${show(name)} has ${count(held.length, 'callback')} and fired ${count(fired, 'time')}.`,
  ];
  for (const registration of held) {
    lines.push(
      `  ${registration.priority}  ${describe(registration.callback)}${additions.where(registration)}`,
    );
  }
  if (!lastRun) return [...lines, 'No run of it is recorded.'].join('\n');

  const { kind, time, before, after, calls } = lastRun;
  lines.push(
    `Its last run took ${duration(time)}${kind === 'filter' ? `: ${before} → ${after}` : '.'}`,
  );
  for (const call of calls) lines.push(`  ${call.priority}  ${call.name}: ${outcomeOf(call)}`);
  return lines.join('\n');
}

function outcomeOf({ error, before, after, isChange, isOnAll, time }: CallRecord): string {
  if (error !== undefined) return `threw ${error}`;
  if (after === undefined) return `ran${isOnAll ? ' on "all"' : ''} for ${duration(time)}`;
  return isChange ? `${before} → ${after}` : 'left the value as it was';
}
