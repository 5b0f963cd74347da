import type { Engine } from '../core/engine.ts';
import type { Catalog } from '../core/extensions.ts';
import { findDuplicates } from './problems/duplicates.ts';
import type { Incidents } from './problems/incidents.ts';
import { findMisspeltHooks } from './problems/misspelt-hooks.ts';
import type { Problem } from './problems/problem.ts';
import { findUnfinished } from './problems/unfinished.ts';
import { describeCallback, type HookStates } from './recording/callbacks.ts';
import type { Recording } from './recording/recording.ts';

/** The answers, at one moment, that need the API itself and not just the recording. */
export interface Survey {
  readonly hooks: HookStates;
  readonly problems: Problem[];
  readonly catalog: Catalog | undefined;
}

export function takeSurvey({ table }: Engine, recording: Recording, incidents: Incidents): Survey {
  const hooks: HookStates = new Map();
  for (const { name, list, actionCount, filterCount } of table.all()) {
    const calls = list?.schedule.calls ?? [];
    const callbacks = calls.map((call) => describeCallback(call.registration, call.priority));
    // The API also counts runs from before the recording, and the recording those before a reset.
    const recorded = recording.hooks.rows.get(name)?.runs ?? 0;
    hooks.set(name, { callbacks, timesFired: Math.max(actionCount + filterCount, recorded) });
  }
  const calls = table.all().flatMap(({ list }) => list?.schedule.calls ?? []);
  const registrations = calls.map(({ registration }) => registration);
  const found = [
    ...findDuplicates(registrations),
    ...recording.problems.ranked().map(({ subject }) => subject),
    ...incidents.findLate(registrations),
    ...findMisspeltHooks(hooks),
    ...findUnfinished(recording.catchUp()),
  ];
  const byMessage = new Map(found.map((problem) => [problem.message, problem]));
  return { hooks, problems: [...byMessage.values()], catalog: table.catalog };
}
