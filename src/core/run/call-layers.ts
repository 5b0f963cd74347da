import { isThenable } from '../../validation/values.ts';
import type { Contract, Deadline } from '../contract.ts';
import type { HookKind } from '../hook-table.ts';
import type { Call } from '../schedule.ts';
import type { InterceptedCall, Interceptor } from './context.ts';
import type { Run } from './run.ts';

/**
 * One call, with all that is around the callback. From the outside in, that is: observers,
 * interceptors in the order added, and the contract. Each layer's result is validated.
 *
 * Nested hooks have these methods on the native stack once for each level, so they call few others.
 */
export class Layers {
  readonly #run: Run;
  readonly #call: Call;
  readonly #args: unknown[];
  #description: InterceptedCall | undefined;
  #callId: number | undefined;

  constructor(run: Run, call: Call) {
    this.#run = run;
    this.#call = call;
    this.#args = run.isOnAll ? [run.hook, ...run.args] : acceptedBy(call, run.args);
  }

  callObserved(): unknown {
    const run = this.#run;
    const callId = (this.#callId = run.context.nextCallId());
    for (const observer of run.observers) observer.callStarted(run, this.#call, callId);
    if (run.frame) return this.#callAndTellOfReturn();
    const { stack } = run.context;
    const replaced = stack.replaceTop({ name: run.hook, callId });
    try {
      return this.callFrom(0);
    } finally {
      stack.replaceTop(replaced);
    }
  }

  /** Calls this interceptor or, past the last one, the callback. */
  callFrom(index: number): unknown {
    const run = this.#run;
    let result: unknown;
    if (index < run.interceptors.length) {
      const interceptor = run.interceptors[index]!;
      const next = run.frame
        ? () => this.#callAsyncFrom(index + 1)
        : () => this.callFrom(index + 1);
      result = interceptor(
        (this.#description ??= describeCall(run.kind, run.hook, this.#call, this.#args)),
        next,
      );
    } else if (run.contract) {
      result = this.#callGuarded(run.contract);
    } else {
      result = this.#call.registration.invoke(this.#args, this.#args.length);
    }
    return run.contract === undefined || run.isOnAll ? result : this.#validate(result);
  }

  #callAndTellOfReturn(): unknown {
    const run = this.#run;
    let promise: PromiseLike<unknown> | undefined;
    try {
      const result = this.#withinAsyncRun(() => this.callFrom(0));
      if (isThenable(result)) promise = result;
      return result;
    } finally {
      for (const observer of run.observers) observer.callReturned(run, this.#call, promise);
    }
  }

  /** An interceptor may call `next()` after an `await`, when the run has left the stack. */
  #callAsyncFrom(index: number): Promise<unknown> {
    try {
      return Promise.resolve(this.#withinAsyncRun(() => this.callFrom(index)));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #callGuarded(contract: Contract): unknown {
    const { registration } = this.#call;
    const invoke = (): unknown => registration.invoke(this.#args, this.#args.length);
    return contract.guardCall(this.#run, registration, (deadline) =>
      deadline ? this.#withinAsyncRun(invoke, deadline) : invoke(),
    );
  }

  #validate(result: unknown): unknown {
    const run = this.#run;
    const contract = run.contract!;
    const { registration } = this.#call;
    if (isThenable(result)) {
      // A promise in a synchronous run can only be an interceptor's: the callback's was refused.
      const refusal = run.frame ? undefined : contract.refusePromise(run, registration, result);
      if (refusal) throw refusal;
      if (contract.readsValues)
        return Promise.resolve(result).then((value) => this.#validate(value));
    }
    return contract.validate(run, result, registration)?.then(() => result) ?? result;
  }

  #withinAsyncRun(work: () => unknown, deadline?: Deadline): unknown {
    const { context, hook, frame } = this.#run;
    const { asyncState } = frame!;
    return context.stack.within({ name: hook, asyncState, callId: this.#callId, deadline }, work);
  }
}

/** The same for a quick path, where the interceptors are the only layers. */
export function callIntercepted(
  interceptors: readonly Interceptor[],
  kind: HookKind,
  hook: string,
  call: Call,
  runArgs: readonly unknown[],
): unknown {
  const args = acceptedBy(call, runArgs);
  const description = describeCall(kind, hook, call, args);
  let next = (): unknown => call.registration.invoke(args, args.length);
  for (let index = interceptors.length - 1; index > 0; index--) {
    const [interceptor, inner] = [interceptors[index]!, next];
    next = () => interceptor(description, inner);
  }
  return interceptors[0]!(description, next);
}

function describeCall(kind: HookKind, hook: string, call: Call, args: unknown[]): InterceptedCall {
  const { callback, priority, name, owner } = call.registration;
  return {
    kind,
    hook,
    callback,
    priority,
    name,
    subscriber: owner?.subscriber,
    plugin: owner?.plugin,
    args,
  };
}

function acceptedBy({ options }: Call, args: readonly unknown[]): unknown[] {
  // One argument is by far the most common count, and a literal is quicker than `slice`.
  if (options.acceptedArgs === 1 && args.length > 0) return [args[0]];
  return args.slice(0, options.acceptedArgs);
}
