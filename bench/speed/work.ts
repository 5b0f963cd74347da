import { LIBRARIES, PEERS, type LibraryName } from '../libraries/index.ts';
import type { Library } from '../libraries/library.ts';
import type { Loop } from './timing.ts';

/** For each column, what sets its loop up. Each is called in a process of its own. */
export type Columns = Record<string, () => Loop | Promise<Loop>>;

/** A row in a table of times. */
export interface Work {
  unit: 'ns' | 'µs' | 'ms';
  /** Whether a process does one turn only. The loop then times itself, and gives nanoseconds. */
  isCold?: boolean;
  /** The first column is the one that is compared with the others, and that a baseline runs too. */
  columns: Columns;
}

/** For a row in which the plain loop would only repeat another figure. */
export const WITHOUT_PLAIN_LOOP: LibraryName[] = ['hookwright', ...PEERS];

/** The same work in a column for each of these libraries. */
export function onLibraries(
  prepare: (library: Library) => Loop,
  names: LibraryName[] = ['hookwright', 'plain loop', ...PEERS],
): Columns {
  return Object.fromEntries(
    names.map((name) => [name, async () => prepare(await LIBRARIES[name]())]),
  );
}
