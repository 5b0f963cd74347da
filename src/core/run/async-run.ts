import { isThenable } from '../../validation/values.ts';
import type { Pending } from '../contract.ts';
import type { Run } from './run.ts';

/**
 * Makes the calls of an async run, and settles its promise. Doing that through `resolve` and
 * `reject` takes no further tick, so a run's timing is the same on every path.
 *
 * `start` begins the run or, after a quick path, deals with that path's last call.
 */
export async function finishAsync(
  run: Run,
  start: () => Pending,
  resolve: (value: unknown) => void,
  reject: (error: unknown) => void,
): Promise<void> {
  const { stack } = run.context;
  const frame = run.frame!;
  try {
    const validation = stack.within(frame, start);
    if (validation) await validation;

    for (let planned = run.next(); planned !== undefined; planned = run.next()) {
      if (run.contract?.runInParallel && !run.isOnAll) {
        await run.contract.runInParallel(run, planned);
        continue;
      }
      const call = run.claim(planned);
      if (call === undefined) continue;

      // A run waits after its first callback, so that the caller's own code runs before the
      // second. After that it waits only for a result that is a promise.
      const isFirst = !run.hasMadeCall;
      let result: unknown;
      try {
        result = stack.within(frame, () => run.callOrReject(call));
        if (isFirst || isThenable(result)) result = await result;
      } catch (error) {
        const revalidation = stack.within(frame, () => run.fail(call, error));
        if (revalidation) await revalidation;
        continue;
      }
      run.succeed(call, result);
    }
    resolve(run.kind === 'filter' ? run.args[0] : undefined);
  } catch (error) {
    reject(error);
  } finally {
    stack.endAsync(frame);
    run.end();
  }
}
