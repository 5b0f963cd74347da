import type { HookKind } from '../core/hook-table.ts';
import type { Plan, Stretch } from '../core/run/hand-over.ts';
import { CodeWriter } from './code-writer.ts';

/** The calls of an async run from one wait to the next, for this kind and count of arguments. */
export function generateStretch(plan: Plan, kind: HookKind, argumentCount: number): Stretch {
  const code = new CodeWriter();
  const args = Array.from({ length: argumentCount }, (_, index) => `args[${index}]`);
  // Whether an object is a promise is left to the caller, which has to ask in any case.
  const mayBePromise = "typeof result === 'object' || typeof result === 'function'";
  const mustStop = `${mayBePromise} || ${code.member(plan.list, 'version')} !== ${plan.version}`;

  const cases = plan.calls.flatMap((call, index) => [
    `case ${index}: progress.index = ${index}; result = ${code.call(call, args)};`,
    index === 0 || index === plan.calls.length - 1
      ? 'return result;'
      : `if (${mustStop}) return result;`,
    kind === 'filter' ? 'args[0] = result;' : '',
  ]);
  const makeCalls = code.toFunction([
    `(progress, args) => { let result; switch (progress.index + 1) { ${cases.join(' ')} } }`,
  ]) as Stretch['makeCalls'];
  return { kind, argumentCount, makeCalls };
}
