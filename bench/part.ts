import type { Baseline } from './baseline.ts';

/** What the command line's options set. */
export interface Settings {
  /** How many times each figure is measured. */
  repeats: number;
  /** The smaller size in the growth table. The larger one is ten times this. */
  items: number;
  baseline: Baseline | undefined;
}

/** A part of the benchmark, which the command line can choose by name. */
export interface Part {
  /** The names of all its rows. */
  rows: string[];
  /** Measures these rows, and prints their table. */
  report(rows: string[], settings: Settings): void | Promise<void>;
}
