// Generated code is a quick path: it makes the calls that go well, and hands all else over.
import type { Hook, HookKind, Route } from '../core/hook-table.ts';
import { handOver, mustCheckPromises, type Plan } from '../core/run/hand-over.ts';
import { isThenable } from '../validation/values.ts';
import { CodeWriter } from './code-writer.ts';

/**
 * A whole synchronous run of these callbacks, for this kind and count of arguments. The text is
 * kept short, since V8 inlines a function into its caller only up to a certain size.
 */
export function generateRoute(
  hook: Hook,
  plan: Plan,
  kind: HookKind,
  argumentCount: number,
): Route {
  const { stack, fatalErrors, onError, plainRoute } = plan.context;
  const code = new CodeWriter();
  const args = Array.from({ length: argumentCount }, (_, index) => `a${index}`);
  const isPromise = mustCheckPromises(plan, kind) && code.embed(isThenable);
  const present = code.member(hook, `${kind}Route`);
  // A filter's result goes straight into its value, unless it may yet be refused.
  const result = kind === 'filter' && !isPromise ? 'a0' : 'outcome';

  const steps = plan.calls.flatMap((call, index) => [
    `index = ${index}; ${result} = ${code.call(call, args)};`,
    isPromise ? `if (${isPromise}(outcome)) break calls;` : '',
    // A change takes this route away from the hook, and counts from the next priority on.
    call.priority === plan.calls[index + 1]?.priority
      ? ''
      : `if (${present} !== route) break calls;`,
    kind === 'filter' && isPromise ? 'a0 = outcome;' : '',
  ]);
  const leave = `${code.member(stack, 'depth')} = depth;`;
  const finish = (
    index: number,
    fatalErrorsAtStart: number,
    outcome: unknown,
    hasFailed: boolean,
    ...given: unknown[]
  ): unknown =>
    handOver({ plan, kind, args: given, index, fatalErrorsAtStart }, outcome, hasFailed);

  return code.toFunction([
    `function route(hook, kind, ${args.join()}) {`,
    `  if (arguments.length !== ${args.length + 2}) {`,
    `    return ${code.embed(plainRoute)}(...arguments);`,
    '  }',
    `  ${code.member(hook, `${kind}Count`)}++;`,
    `  const depth = ${code.member(stack, 'enter')}(${code.embed(hook)});`,
    `  const fatalErrors = ${onError ? code.member(fatalErrors, 'count') : 0};`,
    '  let index, outcome, hasFailed = false;',
    `  try { calls: { ${steps.join(' ')} ${leave} return ${args[0]}; } outcome = ${result}; }`,
    '  catch (error) { outcome = error; hasFailed = true; }',
    `  try { return ${code.embed(finish)}(index, fatalErrors, outcome, hasFailed, ${args.join()}); }`,
    `  finally { ${leave} }`,
    '}',
  ]) as Route;
}
