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
  const lastRun = recording.runs.lastOf(hook);
  const wasRecorded = recording.totals.hooks.get(hook) !== undefined;
  const noRun = wasRecorded
    ? 'Its runs are no longer kept. Raise maxRuns.'
    : 'No run of it is recorded.';
  return [
    `${show(hook)} has ${count(turns.length, 'callback')} and ${fired}.`,
    ...turns.map((turn) =>
      [labelOf(turn) + whereAdded(turn.callback), moves.get(turn)].filter(Boolean).join(': '),
    ),
    ...(lastRun ? explainRun(lastRun, recording.clock.now().time) : [noRun]),
  ]
    .map(escapeInvisible)
    .join('\n');
}

function explainRun(run: RunRecord, now: number): string[] {
  return [
    headlineOf(run),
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

function headlineOf({ kind, time, isOver, before, after }: RunRecord): string {
  if (!isOver) return 'Its last run is not over.';
  return `Its last run took ${duration(time)}${kind === 'filter' ? `: ${before} → ${after}` : '.'}`;
}

function outcomeOf(call: CallRecord, now: number): string {
  const { failure, before, after, isOnAll, isOver, start, time } = call;
  if (!isOver) return `still running after ${duration(now - start)}`;
  if (failure) return `${FAILURE_VERBS[failure.kind]} ${failure.detail}`;
  if (after === undefined) return `ran${isOnAll ? ' on "all"' : ''} for ${duration(time)}`;
  return describeUnseenChange(call) ?? `${before} → ${after}`;
}
