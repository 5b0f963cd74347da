import { describePlace, show } from '../validation/messages.ts';

/** The hook on which something went wrong and, unless it was the initial value, the callback. */
export interface Culprit {
  readonly hook: string;
  readonly callbackName: string | undefined;
  readonly plugin: string | undefined;
}

/** What a schema found wrong, as the Standard Schema specification has it. */
export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** Why a value is refused. `thrown` has the schema's own error, if it threw. */
export type Refusal = { readonly issues: readonly Issue[]; readonly thrown?: { cause: unknown } };

class HookError extends Error implements Culprit {
  readonly hook: string;
  /** Such as `Tax.add`. Absent for an invalid initial value, which no callback is to blame for. */
  readonly callbackName: string | undefined;
  readonly plugin: string | undefined;

  constructor(problem: string, culprit: Culprit, options?: { cause: unknown }) {
    const { hook, callbackName, plugin } = culprit;
    const place = callbackName
      ? describePlace({ name: callbackName, hook, plugin })
      : `The filter ${show(hook)}`;
    super(`${place}: ${problem}.`, options);
    this.hook = hook;
    this.callbackName = callbackName;
    this.plugin = plugin;
  }
}

/** A value that the hook's schema refuses, or a promise where none can be awaited. */
export class HookContractError extends HookError {
  override name = 'HookContractError';
  readonly issues: readonly Issue[];

  constructor(problem: string, culprit: Culprit, { issues, thrown }: Refusal) {
    super(problem, culprit, thrown);
    this.issues = issues;
  }
}

/** A callback that took longer than its hook's `timeout`. */
export class HookTimeoutError extends HookError {
  override name = 'HookTimeoutError';
}

export function timeoutError(milliseconds: number, culprit: Culprit): HookTimeoutError {
  const problem = `took longer than ${milliseconds} ms. Make it quicker, or raise the hook's timeout`;
  return new HookTimeoutError(problem, culprit);
}
