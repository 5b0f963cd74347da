// A callback with `before` or `after` is constrained, and may be moved. The others are fixed: they
// keep WordPress's order among themselves.
import type { Registration } from '../registration.ts';

/** One of the two options, and so also a direction: towards later callbacks, or earlier ones. */
export type Side = 'before' | 'after';

const NO_NAMES: readonly string[] = [];

export function isConstrained({ options: { before, after } }: Registration): boolean {
  return !!(before?.length || after?.length);
}

/** The names that this callback's `before` or `after` lists. */
export function targetsOf({ options }: Registration, side: Side): readonly string[] {
  const targets = options[side] ?? NO_NAMES;
  const names = typeof targets === 'string' ? [targets] : targets;
  // Elsewhere an id is written with an @. A plugin's name may start with one too, so both count.
  if (!names.some((name) => name.startsWith('@'))) return names;
  return names.flatMap((name) => (name.startsWith('@') ? [name, name.slice(1)] : name));
}

/** The names by which other callbacks can refer to this one. */
export function namesOf({ options: { id }, owner }: Registration): string[] {
  return [id, owner?.plugin].filter((name) => name !== undefined);
}

export function opposite(side: Side): Side {
  return side === 'before' ? 'after' : 'before';
}
