// What a call did, in the words that `explain` and the page share.
import type { Failure } from '../recording/failure.ts';
import type { CallRecord, RunRecord } from '../recording/records.ts';
import { count } from './format.ts';

export const FAILURE_VERBS: Record<Failure['kind'], string> = {
  error: 'threw',
  timeout: 'timed out:',
  contract: 'broke the contract:',
};

export const VETO = 'vetoed: "until" ended the run';

/** What a filter did whose two previews are alike. Nothing if they show the change. */
export function describeUnseenChange(call: CallRecord): string | undefined {
  if (call.before !== call.after) return undefined;
  if (call.isChange)
    return 'returned another value: an equal copy, or one whose change the preview misses';
  return call.isSameObject ? 'returned the same object' : 'left the value as it was';
}

export function describeDroppedCalls({ droppedCalls }: RunRecord): string | undefined {
  return droppedCalls > 0 ? `Not kept: ${count(droppedCalls, 'more call')}.` : undefined;
}
