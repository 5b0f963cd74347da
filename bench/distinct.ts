let lastSerial = 0;

/**
 * Evaluates an expression as code of its own, in which the keys of `scope` are variables. V8 would
 * optimize the closures of one literal as one function, which a real program's callbacks are not.
 */
export function distinct<T>(source: string, scope: Record<string, unknown> = {}): T {
  // The serial number keeps V8 from reusing the code that it compiled for an equal text.
  // oxlint-disable-next-line typescript/no-implied-eval
  return new Function(...Object.keys(scope), `return ${source} // ${++lastSerial}`)(
    ...Object.values(scope),
  ) as T;
}
