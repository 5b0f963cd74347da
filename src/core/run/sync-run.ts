import type { Run } from './run.ts';

/** Makes the remaining calls of a synchronous run, and returns a filter's value. */
export function finishSync(run: Run): unknown {
  for (let call = run.next(); call !== undefined; call = run.next()) {
    if (run.claim(call) === undefined) continue;
    let result: unknown;
    try {
      result = run.call(call);
    } catch (error) {
      void run.fail(call, error);
      continue;
    }
    run.succeed(call, result);
  }
  return run.args[0];
}
