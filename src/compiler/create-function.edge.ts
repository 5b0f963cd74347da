import type { createFunction as original } from './create-function.ts';

/**
 * Takes the place of `create-function.ts` in the build for edge runtimes. They forbid generated
 * code, and some of their bundlers fail on the mere mention of it.
 */
export const createFunction: typeof original = () => {
  throw new EvalError('The build for edge runtimes generates no code.');
};
