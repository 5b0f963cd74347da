// The words that the problems, `explain` and the exports have in common.
import { describePlace } from '../validation/messages.ts';
import { isString } from '../validation/values.ts';
import type { CallbackRecord } from './recording/callbacks.ts';
import type { Recording } from './recording/recording.ts';
import type { CallRecord, RunRecord } from './recording/records.ts';

export const VETO = 'vetoed: "until" ended the run';

/** `1,200`. */
export function number(amount: number): string {
  return amount.toLocaleString('en-US');
}

/** `1 run`, `1,200 runs`. */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${number(amount)} ${amount === 1 ? noun : plural}`;
}

/** Milliseconds in the unit that suits them. */
export function duration(ms: number): string {
  if (ms < 1) return `${Math.round(ms * 1000)} µs`;
  return ms < 1000 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`;
}

/** `Tax.add of plugin "tax"`, or just the name. */
export function nameWithPlugin({ name, plugin }: CallbackRecord): string {
  return describePlace({ name, plugin });
}

/** ` (added at file:1:2)`, if that is known. */
export function whereAdded({ site }: CallbackRecord): string {
  return site?.locate() ? ` (added at ${site.locate()})` : '';
}

/** What a filter did to the value, for where no two previews show it. */
export function describeChange({ isChange, isSameObject }: CallRecord): string {
  if (isChange) return isSameObject ? 'changed the object in place' : 'returned another value';
  return isSameObject ? 'returned the same object' : 'left the value as it was';
}

/** How a run went on or ended, where its list of calls does not show that. */
export function describeEnd({ calls, callCount, isCutShort }: RunRecord): string[] {
  const dropped = callCount - calls.length;
  const cause = dropped > 0 ? 'after the last of those' : 'on its initial value';
  return [
    dropped > 0 && `Not kept: ${count(dropped, 'more call')}.`,
    isCutShort && !calls.at(-1)?.isVeto && `"until" ended the run ${cause}.`,
  ].filter(isString);
}

/** A sentence for each way in which the recording holds less than happened. */
export function describeCuts(recording: Recording): string[] {
  const { withCalls, withoutCalls, hooks, callbacks, plugins, problems, maxRows } = recording;
  const [empty, others] = [withoutCalls.dropped, withCalls.dropped];
  const untimed = recording.clock.awaitingCalls - recording.openCalls.size;
  return [
    empty + others > 0 &&
      `${count(empty + others, 'run was', 'runs were')} dropped: ${number(empty)} that reached no callback, and ${number(others)} that did. The totals still count them. The recording keeps ${count(recording.maxRuns, 'run')} and ${count(recording.maxCalls, 'call')}; raise maxRuns for more.`,
    withCalls.all().some(({ callCount }) => callCount > maxRows) &&
      `A run keeps only its first ${count(maxRows, 'call')}.`,
    [hooks, callbacks, plugins, problems].some(({ isCut }) => isCut) &&
      `A table has room for ${count(maxRows, 'row')}, so the quickest were dropped.`,
    untimed > 0 && `The totals lack the time so far of ${count(untimed, 'call')} still running.`,
  ].filter(isString);
}
