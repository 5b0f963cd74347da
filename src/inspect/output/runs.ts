import type { HookKind } from '../../core/hook-table.ts';
import type { RunRecord, Span } from '../recording/records.ts';

interface InspectedSpan {
  /** When it began, in milliseconds on a clock that all runs share. */
  start: number;
  /** Milliseconds, nested runs included. For one that is not over, 0. */
  time: number;
  isOver: boolean;
  /** Only for a filter: a preview of the value that it got. */
  before?: string | undefined;
  /** Only for a filter: a preview of the value that it gave. */
  after?: string | undefined;
}

/** One firing of a hook. */
export interface InspectedRun extends InspectedSpan {
  hook: string;
  kind: HookKind;
  isAsync: boolean;
  /** The calls that it made, in order. */
  callbacks: InspectedCall[];
}

/** One call of a callback. */
export interface InspectedCall extends InspectedSpan {
  /** Such as `PostCache.clear`. */
  name: string;
  priority: number;
  plugin?: string | undefined;
  /** Whether it was called as a callback of the hook `all`. */
  isOnAll: boolean;
  /** Whether a filter gave another value, even if the two previews are alike. */
  isChange: boolean;
  /** Whether a filter gave back the object that it got, which it may have changed in place. */
  isSameObject: boolean;
  /** What it threw or rejected with. */
  error?: string | undefined;
  /** The hooks that it fired. */
  runs: InspectedRun[];
}

/** Puts runs under the calls that fired them. A run whose parent is not among them is a root. */
export function toTree(records: readonly RunRecord[]): InspectedRun[] {
  const roots: InspectedRun[] = [];
  const runsOf = new Map<number | undefined, InspectedRun[]>();
  for (const run of records) {
    const { hook, kind, isAsync, parent } = run;
    const callbacks = run.calls.map((call) => {
      const { name, priority, plugin } = call.callback;
      const { isOnAll, isChange, isSameObject, failure } = call;
      const outcome = { isChange, isSameObject, error: failure?.error.text, runs: [] };
      runsOf.set(call.serial, outcome.runs);
      return { name, priority, plugin, isOnAll, ...spanOf(call), ...outcome };
    });
    (runsOf.get(parent) ?? roots).push({ hook, kind, isAsync, ...spanOf(run), callbacks });
  }
  return roots;
}

function spanOf({ start, time, isOver, before, after }: Span): InspectedSpan {
  return { start, time: isOver ? time : 0, isOver, before: before?.text, after: after?.text };
}
