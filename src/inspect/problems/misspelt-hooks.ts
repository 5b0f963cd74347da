import { groupBy } from '../../collections/group-by.ts';
import { show } from '../../validation/messages.ts';
import type { HookStates } from '../recording/callbacks.ts';
import { toProblem, type Problem } from './problem.ts';

/** Finds the hooks that have callbacks and never fired, while one that is a typo away did. */
export function findMisspeltHooks(hooks: HookStates): Problem[] {
  const fired = [...hooks.keys()].filter((hook) => hooks.get(hook)!.timesFired > 0);
  const firedByLength = groupBy(fired, ({ length }) => length);
  return [...hooks].flatMap(([hook, { callbacks, timesFired }]) => {
    if (timesFired > 0 || callbacks.length === 0 || hook === 'all') return [];
    const meant = [hook.length, hook.length - 1, hook.length + 1]
      .map((length) => firedByLength.get(length)?.find((name) => isOneTypoApart(hook, name)))
      .find(Boolean);
    const text = `has not run: that hook never fired, but ${show(meant)} did. If that is the hook you meant, correct the name.`;
    return meant ? toProblem('misspelt-hook', callbacks[0]!, text) : [];
  });
}

/** Takes off what the two share at both ends. What is left must be one edit, or one swap. */
function isOneTypoApart(a: string, b: string): boolean {
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < Math.min(a.length, b.length) && a.at(-end - 1) === b.at(-end - 1)) end++;
  const [restA, restB] = [a.length - start - end, b.length - start - end];
  if (restA === 2 && restB === 2) return a[start] === b[start + 1] && a[start + 1] === b[start];
  return Math.max(restA, restB) === 1;
}
