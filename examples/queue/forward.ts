import type { Queue } from 'bullmq';
import type { PluginAPI } from 'hookwright';

/**
 * Hands each run of these actions to the queue: the job's name is the hook, and its data are the
 * arguments, as JSON. Fire them with `doActionAsync`, to know that the job is stored.
 */
export function forwardActions(api: PluginAPI, queue: Queue, hooks: string[]): void {
  const options = {
    attempts: 5,
    backoff: { type: 'exponential', delay: 100 },
    removeOnComplete: true,
  };
  for (const hook of hooks) {
    api.addAction(hook, (...args) => queue.add(hook, args, options), 10, Infinity);
  }
}
