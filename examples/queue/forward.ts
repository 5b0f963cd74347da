import { isDeepStrictEqual } from 'node:util';
import type { JobsOptions, Queue } from 'bullmq';

const JOB_OPTIONS: JobsOptions = { attempts: 5, backoff: { type: 'exponential', delay: 100 } };

/** Makes a callback that has a worker fire this action, with the callback's own arguments. */
export function forwardTo(queue: Queue, hook: string): (...args: unknown[]) => Promise<void> {
  return async function storeJob(...args) {
    // A job is stored as JSON, in which a `Map` would silently become `{}`, and `NaN` `null`.
    const data: unknown = JSON.parse(JSON.stringify(args));
    if (!isDeepStrictEqual(data, args)) {
      throw new TypeError(`JSON would change the arguments of "${hook}". Pass ids or plain data.`);
    }
    await queue.add(hook, data, JOB_OPTIONS);
  };
}
