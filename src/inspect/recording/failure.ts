import { isObject, isString } from '../../validation/values.ts';
import { orElse, peek } from './peek.ts';
import { preview, toLine } from './preview.ts';

/** How a call failed. */
export interface Failure {
  readonly kind: 'error' | 'timeout' | 'contract';
  /** A preview of what was thrown. */
  readonly error: string;
  /** The same or, for a timeout or a contract error, its message less the culprit's name. */
  readonly detail: string;
}

/** An error may come from another copy of the package, so it is known by its name. */
const KINDS = new Map<unknown, Failure['kind']>([
  ['HookTimeoutError', 'timeout'],
  ['HookContractError', 'contract'],
]);
const MAX_DETAIL_LENGTH = 300;

/** Describes what a callback on this hook threw. */
export function toFailure(thrown: unknown, hook: string): Failure {
  const error = preview(thrown);
  const read = (key: string): unknown =>
    isObject(thrown) ? orElse(() => peek(thrown, key), undefined) : undefined;
  const kind = KINDS.get(read('name'));
  const message = read('message');
  // A callback that lets such an error of a nested hook through has broken no rule itself.
  if (!kind || read('hook') !== hook || !isString(message)) {
    return { kind: 'error', error, detail: error };
  }

  const endOfPlace = `"${hook}": `;
  const index = message.indexOf(endOfPlace);
  const problem = index === -1 ? message : message.slice(index + endOfPlace.length);
  return { kind, error, detail: toLine(problem, MAX_DETAIL_LENGTH) };
}
