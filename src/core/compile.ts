// Turns a hot hook into a function with a call site for each callback, which V8 can then inline.
import type { Hook, HookKind } from './hook-table.ts';
import type { Runner } from './runner.ts';
import { isFunction } from './values.ts';

/** Below about this many runs, generating code costs more than it saves. */
export const HOT_RUNS = 200;
/** Past this many callbacks times arguments V8 no longer optimizes the code, so none is made. */
const MAX_SIZE = 1000;

/**
 * Gives a value to generated code, and returns the name that it has there. All that comes from a
 * user goes through this, so the text holds nothing but our own words and numbers.
 */
type Embed = (value: unknown) => string;

let lastSerial = 0;

/**
 * Counts a plain run, and routes the hook through generated code once it is hot. Returns `false`
 * if the runtime forbids generated code.
 */
export function warm(runner: Runner, hook: Hook, kind: HookKind, given: unknown[]): boolean {
  const list = hook.list!;
  // Each compilation doubles the wait, so that a hook that keeps changing soon stops paying for
  // code that it then throws away.
  if (++list.runs < HOT_RUNS * hook.patience) return true;
  hook.patience *= 2;
  if (list.held.size * (given.length + 1) > MAX_SIZE) return true;
  if (list.registrations().some((registration) => registration.once)) return true;

  const scope: Record<string, unknown> = {};
  const embed: Embed = (value) => {
    // No name is used twice, since V8 shares what it learns among functions of equal text.
    scope[`c${++lastSerial}`] = value;
    return `c${lastSerial}`;
  };
  const source = writeRoute(embed, runner, hook, kind, given);
  try {
    // oxlint-disable-next-line typescript/no-implied-eval
    hook.route = new Function(...Object.keys(scope), source)(...Object.values(scope));
    return true;
  } catch {
    return false;
  }
}

/** Does what `Runner.run` does, for the present callbacks and this kind and count of arguments. */
function writeRoute(
  embed: Embed,
  runner: Runner,
  hook: Hook,
  kind: HookKind,
  given: unknown[],
): string {
  const args = given.map((_, index) => `a${index}`);
  const run = embed({ hook: hook.name, kind });
  const stack = embed(runner.stack);
  let body = '';

  for (let level = hook.list!.after(); level; level = level.next) {
    for (const { registration, acceptedArgs } of level.calls) {
      const { callback } = registration;
      let call = isFunction(callback)
        ? embed(callback)
        : `${embed(callback[0])}[${embed(callback[1])}]`;
      call += `(${args.slice(0, acceptedArgs).join()})`;
      if (kind === 'filter') call = `a0=${call}`;
      if (runner.onError) {
        const place = `${run},${embed(registration)}`;
        if (kind !== 'filter') call = `${embed(runner)}.settle(${call},${place})`;
        call = `try{${call}}catch(error){${embed(runner)}.report(error,${place})}`;
      }
      body += `${call};`;
    }
    // A change takes this route away. It counts from the next priority on, in the plain loop.
    body += `if(${embed(hook)}.route!==route){done=${embed(level)};break run}`;
  }

  return (
    `'use strict';return function route(hook,kind,${args.join()}){` +
    `if(kind!=='${kind}'||arguments.length!==${args.length + 2})return ${embed(runner)}.run(...arguments);` +
    `let done,{depth}=${stack};${stack}.enter(${run});` +
    `try{run:{${body}return ${args[0]}}return ${embed(runner)}.resume(${run},${embed(hook.list)},[${args.join()}],done)}` +
    `finally{${stack}.depth=depth}}`
  );
}
