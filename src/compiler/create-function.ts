import type { AnyFunction } from '../validation/values.ts';

/** The one place where text becomes code. It throws where the runtime forbids that. */
export function createFunction(parameters: string[], body: string): AnyFunction {
  // oxlint-disable-next-line typescript/no-implied-eval
  return new Function(...parameters, body) as AnyFunction;
}
