import type { generate as original } from './generate.ts';

/**
 * Takes the place of `generate.ts` in the build for edge runtimes. They forbid generated code, and
 * some of their bundlers fail on the mere mention of it.
 */
export const generate: typeof original = () => undefined;
