import type { CallbackList } from '../core/callback-list.ts';
import type { Layer } from '../core/extensions.ts';
import type { PluginIdentity } from '../core/registration.ts';
import type { Run } from '../core/run/run.ts';
import type { Call } from '../core/schedule.ts';

/** The unfinished runs that began with the same calls of a hook, or with the same layers. */
class Cohort {
  size = 0;
  readonly waiters: (() => void)[] = [];
  readonly versions = new WeakSet<PluginIdentity>();

  constructor(
    readonly list: CallbackList | undefined,
    readonly upgradesAtStart = list?.upgrades,
  ) {}

  noteVersionsOf(parts: readonly (Call | Layer)[]): this {
    const owners = parts.map((part) => ('registration' in part ? part.registration.owner : part));
    for (const owner of owners) if (owner?.plugin) this.versions.add(owner.plugin);
    return this;
  }
}

/** An engine's async runs that are not over. They are only counted, so one that hangs is not kept. */
export class AsyncRuns {
  readonly #cohorts = new WeakMap<object, Cohort>();
  readonly #unfinished = new Set<Cohort>();

  add(run: Run & { cohorts?: Cohort[] }): void {
    const { cursor, nextCursor, layers } = run;
    if (!cursor) return;
    run.cohorts = [this.#join(cursor.calls, cursor.list)];
    if (nextCursor) run.cohorts.push(this.#join(nextCursor.calls, nextCursor.list));
    if (layers.length > 0) run.cohorts.push(this.#join(layers));
  }

  delete(run: Run & { cohorts?: Cohort[] }): void {
    for (const cohort of run.cohorts ?? []) {
      if (--cohort.size > 0) continue;
      this.#unfinished.delete(cohort);
      while (cohort.waiters.length > 0) cohort.waiters.pop()!();
    }
  }

  /** Promises for the end of the runs that use this version. Ask just before its upgrade. */
  using(version: PluginIdentity): Promise<void>[] {
    return [...this.#unfinished].flatMap((cohort) => {
      const { list, upgradesAtStart, versions, waiters } = cohort;
      // Until its hook is upgraded, a run also sees the callbacks that are added.
      if (list && list.upgrades === upgradesAtStart) cohort.noteVersionsOf(list.schedule.calls);
      return versions.has(version) ? new Promise<void>((resolve) => waiters.push(resolve)) : [];
    });
  }

  #join(parts: readonly (Call | Layer)[], list?: CallbackList): Cohort {
    let cohort = this.#cohorts.get(parts);
    if (!cohort) this.#cohorts.set(parts, (cohort = new Cohort(list).noteVersionsOf(parts)));
    if (cohort.size++ === 0) this.#unfinished.add(cohort);
    return cohort;
  }
}
