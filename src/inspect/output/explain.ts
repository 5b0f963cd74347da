import { show } from '../../validation/messages.ts';
import type { CallbackRecord, HookStates } from '../recording/callbacks.ts';
import type { Recording } from '../recording/recording.ts';
import type { CallRecord } from '../recording/records.ts';
import { escapeInvisible } from '../values/text.ts';
import * as words from '../wording.ts';

/** A hook's callbacks in order, where each was added, and what each did in the last run. */
export function explain(hook: string, states: HookStates, recording: Recording): string {
  const row = recording.hooks.rows.get(hook);
  const { callbacks = [], timesFired = row?.runs ?? 0 } = states.get(hook) ?? {};
  const fired =
    hook === 'all' ? 'runs before every hook' : `fired ${words.count(timesFired, 'time')}`;
  const lines = [
    `${show(hook)} has ${words.count(callbacks.length, 'callback')} and ${fired}.`,
    ...callbacks.map(
      (each) => labelOf(each) + words.whereAdded(each) + (each.order && `: ${each.order}`),
    ),
    ...explainLastRun(hook, timesFired, recording),
  ];
  return lines.map(escapeInvisible).join('\n');
}

function explainLastRun(hook: string, timesFired: number, recording: Recording): string[] {
  const run = recording.runs().findLast((each) => each.hook === hook);
  const row = recording.hooks.rows.get(hook);
  const wasRecorded = row || (recording.hooks.isCut && timesFired > 0);
  if (!run && wasRecorded) return ['Its runs are no longer kept. Raise maxRuns.'];
  if (!run) return ['No run of it is recorded.'];
  const subject = row?.lastRun === run.serial ? 'Its last run' : 'The last run that is kept';
  const values = run.after ? `: ${run.before!.text} → ${run.after.text}` : '.';
  return [
    `${subject} ${run.isOver ? `took ${words.duration(run.time)}${values}` : 'is not over.'}`,
    ...run.calls.map((call) => `${labelOf(call.callback)}: ${outcomeOf(call)}`),
    ...words.describeEnd(run),
  ];
}

function labelOf(callback: CallbackRecord): string {
  return `  ${callback.priority}  ${words.nameWithPlugin(callback)}`;
}

function outcomeOf(call: CallRecord): string {
  const { failure, before, after, isOnAll, isOver, isVeto, time } = call;
  if (!isOver) return `still running after ${words.duration(time)}`;
  if (failure) return `${failure.verb} ${failure.error.text}`;
  if (!before || !after) return `ran${isOnAll ? ' on "all"' : ''} for ${words.duration(time)}`;
  const change =
    before.text === after.text ? words.describeChange(call) : `${before.text} → ${after.text}`;
  return isVeto ? `${change}, and ${words.VETO}` : change;
}
