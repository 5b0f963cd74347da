import { requireFunction } from '../core/callback.ts';
import { RunawayError } from '../core/run/runaway.ts';
import type { Culprit } from '../definitions/errors.ts';
import { logFailure, nameOf, show, usageError, type Where } from '../validation/messages.ts';
import { hasMethod, isFunction, isObject, isString, onRejection } from '../validation/values.ts';
import { parseAttributes } from './attributes.ts';
import type { Match } from './scan.ts';
import type { ShortcodeCall } from './shortcodes.ts';
import { currentTagClaim, type ShortcodesState } from './state.ts';

/** The steps from one shortcode to its text, which are the same with and without `await`. */
export interface Expansion {
  readonly where: Where & Omit<Culprit, 'callbackName'>;
  readonly call: (...call: ShortcodeCall[]) => unknown;
  /** The shortcode's text, given the callback's. */
  readonly finish: (output: string) => string;
  /** The shortcode's text, given the callback's error. Throws unless `onError` takes that. */
  readonly recover: (error: unknown) => string;
}

/** Gives the shortcode's text at once if no callback is to be called. */
export function startExpansion(state: ShortcodesState, match: Match): Expansion | string {
  const { source, before, tag, isSelfClosing, content, after } = match;
  const { api, onError } = state;
  const callback = state.callbacks.get(tag);
  // An earlier callback may have removed the tag.
  if (!callback) return source;

  const attributes = parseAttributes(match.attributes);
  const parts = [source, before, tag, match.attributes, isSelfClosing ? '/' : '', content, after];
  const filter = (hook: string, value: unknown): unknown =>
    api ? api.applyFilters(hook, value, tag, attributes, parts) : value;
  const plugin = currentTagClaim(state, tag)?.plugin?.name;
  const early = filter('pre_do_shortcode_tag', false);
  if (early !== false) return toText(early, { hook: 'pre_do_shortcode_tag' });

  const where = { subject: callback, hook: tag, plugin };
  const receiver = isFunction(callback) ? undefined : callback[0];
  return {
    where,
    call: (...call) =>
      requireFunction(callback, tag).call(receiver, attributes, content, tag, ...call),
    finish: (output) =>
      toText(filter('do_shortcode_tag', before + output + after), { hook: 'do_shortcode_tag' }),
    recover(error) {
      if (!onError || error instanceof RunawayError) throw error;
      const { isRecovering = false } = state;
      state.isRecovering = true;
      try {
        const fallback = onError(error, { tag, name: nameOf(callback), plugin });
        onRejection(fallback, (reason) => logFailure('onError failed', reason, where));
        return before + (isString(fallback) ? fallback : '') + after;
      } finally {
        state.isRecovering = isRecovering;
      }
    },
  };
}

/** A callback's or a filter's result as text. Nothing and `false` are no text, as in PHP. */
export function toText(result: unknown, where: Where): string {
  if (result === undefined || result === null || result === false) return '';
  // oxlint-disable-next-line typescript/no-base-to-string
  if (isObject(result) ? hasOwnText(result) : typeof result !== 'symbol') return String(result);
  throw usageError(`a shortcode's result must be text, not ${show(result)}`, where);
}

/** True of a URL or a template engine's safe string. False if it prints its type, code or items. */
function hasOwnText(object: object): boolean {
  if (isFunction(object) || Array.isArray(object) || object instanceof Error) return false;
  // Typed arrays share this method with arrays.
  if (!hasMethod(object, 'toString') || object.toString === Array.prototype.toString) return false;
  // oxlint-disable-next-line typescript/no-base-to-string
  return String(object) !== Object.prototype.toString.call(object);
}
