import assert from 'node:assert/strict';
import { PluginAPI, type CallbackOptions } from 'hookwright';
import type { Growth } from './work.ts';

/** A callback by its number, with the numbers of those that it must run before or after. */
type Step = { self: number; before?: number; after?: number };

function toOptions({ self, before, after }: Step): CallbackOptions {
  const options: CallbackOptions = { id: `step-${self}` };
  if (before !== undefined) options.before = `step-${before}`;
  if (after !== undefined) options.after = `step-${after}`;
  return options;
}

/** `stepOf` says which callback is added at each turn. All have the same priority. */
function addAndRun(stepOf: (turn: number, size: number) => Step): Growth {
  return (size) => {
    const api = new PluginAPI();
    const steps = Array.from({ length: size }, (_, turn) => stepOf(turn, size));
    const places = new Map<number, number>();
    const additions = steps.map((step) => ({
      options: toOptions(step),
      callback: (place: number): number => {
        places.set(step.self, place);
        return place + 1;
      },
    }));
    return () => {
      for (const each of additions) api.addFilter('count', each.callback, each.options);
      assert.equal(api.applyFilters('count', 0), size);
      for (const { self, before, after } of steps) {
        // A chain's end names a target that is never added.
        if (before !== undefined) assert.ok(places.get(self)! < (places.get(before) ?? size));
        if (after !== undefined) assert.ok(places.get(self)! > (places.get(after) ?? -1));
      }
    };
  };
}

export const ORDERING_GROWTHS: Record<string, Growth> = {
  'ordering: a chain, each after the previous': addAndRun((self) => ({ self, after: self - 1 })),
  'ordering: a chain in reverse, so that each moves': addAndRun((self) => ({
    self,
    before: self - 1,
  })),
  'ordering: a chain whose targets arrive late': addAndRun((self) => ({ self, after: self + 1 })),
  'ordering: all before one target': addAndRun((self) =>
    self === 0 ? { self } : { self, before: 0 },
  ),
  'ordering: half, and then their targets': addAndRun((self, size) =>
    self < size / 2 ? { self, after: self + size / 2 } : { self },
  ),
};
