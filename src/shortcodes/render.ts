import { timeoutError } from '../definitions/errors.ts';
import { withTimeout } from '../definitions/timeout.ts';
import { nameOf, usageError } from '../validation/messages.ts';
import { isString, isThenable, onRejection } from '../validation/values.ts';
import { startExpansion, toText } from './expansion.ts';
import type { NestingLevel } from './nesting-limit.ts';
import { splitAtShortcodes, type Match } from './scan.ts';
import type { ShortcodeCall } from './shortcodes.ts';
import { currentTagClaim, type ShortcodesState } from './state.ts';

export function renderText(state: ShortcodesState, text: string): string {
  return splitAtShortcodes(text, state.callbacks.keys())
    .map((part) =>
      isString(part) ? part : state.nesting.within(part.tag, () => expand(state, part)),
    )
    .join('');
}

export async function renderTextAsync(
  state: ShortcodesState,
  text: string,
  context: unknown,
  outer?: NestingLevel,
): Promise<string> {
  let result = '';
  for (const part of splitAtShortcodes(text, state.callbacks.keys())) {
    result += isString(part) ? part : await expandAsync(state, part, context, outer);
  }
  return result;
}

function expand(state: ShortcodesState, match: Match): string {
  const expansion = startExpansion(state, match);
  if (isString(expansion)) return expansion;
  let output: string;
  try {
    const result = expansion.call();
    if (isThenable(result)) {
      onRejection(result, () => {});
      throw usageError('returned a promise. Render with doShortcodeAsync()', expansion.where);
    }
    output = toText(result, expansion.where);
  } catch (error) {
    return expansion.recover(error);
  }
  return expansion.finish(output);
}

async function expandAsync(
  state: ShortcodesState,
  match: Match,
  context: unknown,
  outer?: NestingLevel,
): Promise<string> {
  // Nobody waits for the text of a callback that has timed out.
  outer?.controller?.signal.throwIfAborted();
  const expansion = startExpansion(state, match);
  if (isString(expansion)) return expansion;
  const { where, call, finish, recover } = expansion;
  const { timeout, nesting } = state;

  const callInTime = (level: NestingLevel): unknown => {
    const work = (): unknown => call(createCall(state, context, level));
    if (timeout === undefined) return work();
    const expire = (): Error => {
      const error = timeoutError(timeout, { ...where, callbackName: nameOf(where.subject) });
      (level.controller ??= new AbortController()).abort(error);
      return error;
    };
    return withTimeout(timeout, expire, work);
  };
  const result = nesting.withinAsync(match.tag, outer, callInTime);
  currentTagClaim(state, match.tag)?.plugin?.waitFor(result);
  return result.then((value) => toText(value, where)).then(finish, recover);
}

function createCall(state: ShortcodesState, context: unknown, level: NestingLevel): ShortcodeCall {
  return {
    context,
    // Few callbacks ask for the signal, and making one takes longer than all the rest.
    get signal() {
      return (level.controller ??= new AbortController()).signal;
    },
    render(text) {
      const rendering = renderTextAsync(state, text, context, level);
      // A callback that starts several texts never awaits those after the first that fails.
      onRejection(rendering, () => {});
      return rendering;
    },
  };
}
