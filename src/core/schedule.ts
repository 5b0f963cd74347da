import type { CheckedOptions } from './callback-options.ts';
import type { PluginIdentity, Registration } from './registration.ts';

/** A callback's turn in a run. */
export interface Call {
  readonly registration: Registration;
  /** The priority that it runs with: its target's, if `before` or `after` moved it. */
  readonly priority: number;
  /** As they were when the call was planned. */
  readonly options: CheckedOptions;
}

/** A hook's calls in run order. It is never changed, so runs can share it and keep it. */
export class Schedule {
  readonly calls: readonly Call[];
  /** The list's two counts when this was made. */
  readonly version: number;
  readonly upgrades: number;
  #plugins: readonly PluginIdentity[] | undefined;

  constructor(calls: readonly Call[], version: number, upgrades: number) {
    this.calls = calls;
    this.version = version;
    this.upgrades = upgrades;
  }

  get plugins(): readonly PluginIdentity[] {
    return (this.#plugins ??= pluginsOf(this.calls));
  }
}

export function toCall(registration: Registration, priority = registration.priority): Call {
  return { registration, priority, options: registration.options };
}

/** The plugins whose callbacks these are. */
export function pluginsOf(calls: readonly Call[]): PluginIdentity[] {
  const claims = calls.flatMap(({ registration }) => registration.claims);
  return [...new Set(claims.flatMap(({ owner }) => owner.plugin ?? []))];
}
