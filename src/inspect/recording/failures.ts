import { HookContractError, HookTimeoutError } from '../../definitions/errors.ts';
import { orElse } from '../../validation/or-else.ts';
import { isObject } from '../../validation/values.ts';
import { preview, type Preview } from '../values/preview.ts';
import type { CallRecord } from './records.ts';

export interface Failure {
  readonly verb: 'threw' | 'timed out:' | 'broke the contract:';
  readonly error: Preview;
  /** False if the callback only let a nested hook's error through. */
  readonly isOwn: boolean;
}

const MAX_ERROR_LENGTH = 300;

/** Remembers who threw each error first, to tell that call from those that it passes through. */
export class Failures {
  readonly #throwers = new WeakMap<object, CallRecord>();
  /** A thrown string or number cannot be a weak key, so an object stands for the latest one. */
  #primitive: { readonly value?: unknown } = {};

  describe(thrown: unknown, call: CallRecord): Failure {
    const isOwn = !orElse(() => this.#isFromWithin(thrown, call), false);
    if (isOwn) this.#throwers.set(this.#identityOf(thrown), call);
    const verb = orElse(() => verbFor(thrown, call.run.hook), 'threw');
    return { verb, error: preview(thrown, MAX_ERROR_LENGTH), isOwn };
  }

  /** Nesting after an `await` may be unknown, so any later call of another callback is within. */
  #isFromWithin(error: unknown, call: CallRecord): boolean {
    const { serial, callback } = this.#throwers.get(this.#identityOf(error)) ?? call;
    if (serial > call.serial && callback.key !== call.callback.key) return true;
    // A parallel hook throws its callbacks' errors as one.
    const parts: unknown[] = error instanceof AggregateError ? error.errors : [];
    return parts.length > 0 && parts.every((part) => this.#isFromWithin(part, call));
  }

  #identityOf(value: unknown): object {
    if (isObject(value)) return value;
    if (!Object.is(this.#primitive.value, value)) this.#primitive = { value };
    return this.#primitive;
  }
}

function verbFor(error: unknown, hook: string): Failure['verb'] {
  if (error instanceof HookTimeoutError && error.hook === hook) return 'timed out:';
  if (error instanceof HookContractError && error.hook === hook) return 'broke the contract:';
  return 'threw';
}
