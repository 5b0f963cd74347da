import { MultiMap } from '../../collections/multi-map.ts';
import { show } from '../../validation/messages.ts';
import type { HookStates } from '../recording/callbacks.ts';
import { toProblem, type Problem } from './problem.ts';

/** Finds the hooks that have callbacks and never fired, while one that is a typo away did. */
export function findMisspeltHooks(hooks: HookStates): Problem[] {
  const waiting = new MultiMap<string, string>();
  for (const [hook, { callbacks, timesFired }] of hooks) {
    if (timesFired > 0 || callbacks.length === 0 || hook === 'all') continue;
    for (const key of shortFormsOf(hook)) waiting.add(key, hook);
  }
  const meant = new Map<string, string>();
  for (const [name, { timesFired }] of hooks) {
    if (timesFired === 0 || waiting.size === 0) continue;
    for (const key of shortFormsOf(name)) {
      for (const hook of waiting.get(key)) if (isOneTypoApart(hook, name)) meant.set(hook, name);
    }
  }
  return [...meant].map(([hook, name]) => {
    const text = `has not run: that hook never fired, but ${show(name)} did. If that is the hook you meant, correct the name.`;
    return toProblem('misspelt-hook', hooks.get(hook)!.callbacks[0]!, text);
  });
}

/** The name, and the name less each of its first letters. Names that are a typo apart share one. */
function shortFormsOf(name: string): string[] {
  const letters = name.slice(0, 100).split('');
  return [name, ...letters.map((_, at) => name.slice(0, at) + name.slice(at + 1))];
}

/** For two different names whose lengths differ by one at most: is it one edit, or one swap? */
function isOneTypoApart(a: string, b: string): boolean {
  let at = 0;
  while (a[at] === b[at]) at++;
  if (a.length < b.length) return b.endsWith(a.slice(at));
  const isSwap = a.length === b.length && a[at] === b[at + 1] && a[at + 1] === b[at];
  return b.endsWith(a.slice(isSwap ? at + 2 : at + 1));
}
