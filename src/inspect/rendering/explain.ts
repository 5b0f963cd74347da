import { show } from '../../validation/messages.ts';
import type { HookState } from '../hook-states.ts';
import { escapeInvisible } from '../recording/escape.ts';
import type { Recording } from '../recording/recording.ts';
import type { CallRecord, RunRecord, Turn } from '../recording/records.ts';
import { nameWithPlugin, whereAdded } from '../wording.ts';
import { count, duration } from './format.ts';
import { describeMoves } from './moves.ts';
import { describeDroppedCalls, describeUnseenChange, FAILURE_VERBS, VETO } from './outcome.ts';

/** A hook's callbacks in order, where each was added, and what each did in the last run. */
export function explain(
  hook: string,
  { turns, timesFired }: HookState,
  recording: Recording,
): string {
  const fired = hook === 'all' ? 'runs before every hook' : `fired ${count(timesFired, 'time')}`;
  const moves = describeMoves(turns);
  return [
    `${show(hook)} has ${count(turns.length, 'callback')} and ${fired}.`,
    ...turns.map((turn) =>
      [labelOf(turn) + whereAdded(turn.callback), moves.get(turn)].filter(Boolean).join(': '),
    ),
    ...explainLastRun(hook, timesFired, recording),
  ]
    .map(escapeInvisible)
    .join('\n');
}

function explainLastRun(hook: string, timesFired: number, recording: Recording): string[] {
  const { runs, totals, clock } = recording;
  const run = runs.lastOf(hook);
  const row = totals.hooks.get(hook);
  if (!run) {
    const mayHaveLostRow = totals.hooks.isIncomplete && timesFired > 0;
    return [
      row || mayHaveLostRow
        ? 'Its runs are no longer kept. Raise maxRuns.'
        : 'No run of it is recorded.',
    ];
  }

  const now = clock.now();
  // Without the hook's row, there is no telling whether a later run was dropped.
  if (!row) return explainRun('The last run that is kept', run, now);
  if (row.lastSerial === run.serial) return explainRun('Its last run', run, now);
  return ['Its last run is not kept. Raise maxRuns.', ...explainRun('An earlier run', run, now)];
}

function explainRun(subject: string, run: RunRecord, now: number): string[] {
  return [
    `${subject} ${describeRun(run)}`,
    ...run.calls.map(
      (call) => `${labelOf(call)}: ${outcomeOf(call, now)}${call.isVeto ? `, and ${VETO}` : ''}`,
    ),
    describeDroppedCalls(run),
    describeUnseenVeto(run),
  ].filter((line) => line !== undefined);
}

/** How `until` ended the run, if none of the calls that are listed says so. */
function describeUnseenVeto({ isCutShort, calls, droppedCalls }: RunRecord): string | undefined {
  if (!isCutShort || calls.some(({ isVeto }) => isVeto)) return undefined;
  return droppedCalls > 0
    ? '"until" ended the run after the last of those.'
    : '"until" ended the run on its initial value.';
}

function labelOf({ callback }: Turn): string {
  return `  ${callback.priority}  ${nameWithPlugin(callback)}`;
}

function describeRun({ kind, time, isOver, before, after }: RunRecord): string {
  if (!isOver) return 'is not over.';
  return `took ${duration(time)}${kind === 'filter' ? `: ${before} → ${after}` : '.'}`;
}

function outcomeOf(call: CallRecord, now: number): string {
  const { failure, before, after, isOnAll, isOver, start, time } = call;
  if (!isOver) return `still running after ${duration(now - start)}`;
  if (failure) return `${FAILURE_VERBS[failure.kind]} ${failure.detail}`;
  if (after === undefined) return `ran${isOnAll ? ' on "all"' : ''} for ${duration(time)}`;
  return describeUnseenChange(call) ?? `${before} → ${after}`;
}
