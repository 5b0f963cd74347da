import type { Recording } from '../recording/recording.ts';

interface Times {
  calls: number;
  /** Milliseconds in callbacks, less the hooks that they fired. */
  ownTime: number;
  /** Milliseconds, nested runs included. */
  totalTime: number;
}

/** All runs of one hook. */
export interface HookSummary extends Times {
  hook: string;
  runs: number;
}

/** All calls of one callback on one hook, at one priority. */
export interface CallbackSummary extends Times {
  hook: string;
  name: string;
  priority: number;
  plugin?: string | undefined;
  /** The `file:line:column` that added it, if that was during the recording. */
  addedAt?: string | undefined;
}

/** All calls of one plugin's callbacks. */
interface PluginSummary extends Times {
  plugin: string;
  /** The calls that failed, but for those that only let a nested hook's error through. */
  errors: number;
}

/** Counts and times of the whole recording, the greatest own time first. */
export interface Summary {
  hooks: HookSummary[];
  callbacks: CallbackSummary[];
  plugins: PluginSummary[];
}

export function toSummary({ hooks, callbacks, plugins }: Recording): Summary {
  return {
    hooks: hooks.ranked().map((row) => ({ hook: row.subject, runs: row.runs, ...timesOf(row) })),
    callbacks: callbacks.ranked().map((row) => {
      const { hook, name, priority, plugin, site } = row.subject;
      return { hook, name, priority, plugin, addedAt: site?.locate(), ...timesOf(row) };
    }),
    plugins: plugins
      .ranked()
      .map((row) => ({ plugin: row.subject, errors: row.failures, ...timesOf(row) })),
  };
}

function timesOf({ calls, ownTime, totalTime }: Times): Times {
  return { calls, ownTime, totalTime };
}
