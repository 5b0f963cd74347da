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

/** For two different names whose lengths differ by one at most: is it one edit, or one swap? */
function isOneTypoApart(a: string, b: string): boolean {
  let at = 0;
  while (a[at] === b[at]) at++;
  if (a.length < b.length) return b.endsWith(a.slice(at));
  const isSwap = a.length === b.length && a[at] === b[at + 1] && a[at + 1] === b[at];
  return b.endsWith(a.slice(isSwap ? at + 2 : at + 1));
}
