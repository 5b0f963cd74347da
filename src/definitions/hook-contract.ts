import type { Contract, Deadline, Pending } from '../core/contract.ts';
import type { HookKind } from '../core/hook-table.ts';
import type { Registration } from '../core/registration.ts';
import type { Run } from '../core/run/run.ts';
import { show, usageError } from '../validation/messages.ts';
import { isString, isThenable, onRejection } from '../validation/values.ts';
import type { DefinitionData } from './definition.ts';
import { HookContractError, timeoutError, type Culprit } from './errors.ts';
import { runInParallel } from './parallel.ts';
import { describeIssues, toValidator, type Validator, type Verdict } from './schema.ts';
import { withTimeout } from './timeout.ts';

const MAX_TEXT_SHOWN = 60;

/** Makes a run keep to a hook's definition. */
export class HookContract implements Contract {
  readonly isCritical: boolean;
  readonly allowsQuickRuns: boolean;
  readonly readsValues: boolean;
  readonly runInParallel: Contract['runInParallel'];
  readonly #definition: DefinitionData;
  readonly #kind: HookKind;
  readonly #mustBeAsync: boolean;
  readonly #validator: Validator | undefined;

  constructor(definition: DefinitionData) {
    const { kind, critical, schema, until, parallel, timeout } = definition;
    this.isCritical = critical ?? false;
    this.readsValues = schema !== undefined || until !== undefined;
    this.allowsQuickRuns = !this.readsValues && !parallel && timeout === undefined;
    this.runInParallel = parallel ? runInParallel : undefined;
    this.#definition = definition;
    this.#kind = kind === 'action' ? 'action' : 'filter';
    this.#mustBeAsync = kind === 'asyncFilter' || !!parallel || timeout !== undefined;
    this.#validator = schema && toValidator(schema);
  }

  refusesPromises(isAsync: boolean): boolean {
    const { kind } = this.#definition;
    return kind === 'filter' || (kind === 'action' && this.isCritical && !isAsync);
  }

  refuseFiring(hook: string, kind: HookKind, isAsync: boolean): Error | undefined {
    if (kind === this.#kind && (isAsync || !this.#mustBeAsync)) return undefined;
    const method = this.#kind === 'action' ? 'doAction' : 'applyFilters';
    const ending = isAsync || this.#mustBeAsync ? 'Async' : '';
    return usageError(`${show(hook)} is ${this.#describe()}. Fire it with ${method}${ending}()`);
  }

  guardCall(
    run: Run,
    registration: Registration,
    invoke: (deadline?: Deadline) => unknown,
  ): unknown {
    const { timeout } = this.#definition;
    if (timeout !== undefined) {
      // By the time it is too late, the callback may have lost its owner, or loaded its class.
      const plugin = registration.owner?.plugin;
      const createError = (): Error =>
        timeoutError(timeout, { ...culpritOf(run, registration), plugin });
      return withTimeout(timeout, createError, invoke);
    }

    const result = invoke();
    const refusal = this.refusePromise(run, registration, result);
    if (refusal) throw refusal;
    return result;
  }

  refusePromise(run: Run, registration: Registration, result: unknown): Error | undefined {
    if (run.isOnAll || !this.refusesPromises(run.isAsync) || !isThenable(result)) return undefined;
    // The error below is the one to report. A later rejection must not bring the process down.
    onRejection(result, () => {});
    const advice =
      this.#kind === 'filter'
        ? 'but the filter is synchronous. Return the value itself, or define the hook with defineAsyncFilter()'
        : 'whose failure could not reach the caller of this critical action. Make it synchronous, or fire the hook with doActionAsync()';
    const issues = [{ message: 'a promise cannot be awaited here' }];
    return new HookContractError(
      `returned a promise, ${advice}`,
      culpritOf(run, registration),
      issues,
    );
  }

  validate(run: Run, value: unknown, registration?: Registration): Pending {
    const verdict = this.#validator?.(value);
    if (verdict === undefined) return undefined;
    if (!(verdict instanceof Promise)) return this.#enforce(verdict, run, value, registration);
    if (this.#definition.kind === 'asyncFilter') {
      return verdict.then((settled) => this.#enforce(settled, run, value, registration));
    }

    const problem = 'its schema is async. Use a synchronous one, or defineAsyncFilter()';
    const error = definitionError(run, problem);
    // The mistake is the host's, so no callback gets the blame.
    if (registration) run.markFatal(error);
    throw error;
  }

  isFinal(run: Run): boolean {
    const { until } = this.#definition;
    try {
      const answer = until?.(run.args[0]);
      if (!isThenable(answer)) return !!answer;
      // Taken as true, a promise would end every run before its first callback.
      onRejection(answer, () => {});
      throw definitionError(run, 'its until returned a promise. Make that function synchronous');
    } catch (error) {
      if (this.isCritical) run.markFatal(error);
      throw error;
    }
  }

  #enforce(verdict: Verdict, run: Run, value: unknown, registration?: Registration): undefined {
    if (verdict === undefined) return;
    const what = `${showBriefly(value)}, which the hook's schema refuses (${describeIssues(verdict.issues)})`;
    const problem = registration
      ? `returned ${what}. Return a valid value`
      : `the initial value is ${what}. Fire the hook with a valid value`;
    const culprit = culpritOf(run, registration);
    const error = new HookContractError(problem, culprit, verdict.issues, verdict.thrown);
    if (!registration && this.isCritical) run.markFatal(error);
    throw error;
  }

  #describe(): string {
    const { kind, parallel, timeout } = this.#definition;
    if (kind !== 'action') return kind === 'filter' ? 'a filter' : 'an async filter';
    if (parallel) return 'a parallel action';
    return timeout === undefined ? 'an action' : 'an action with a timeout';
  }
}

/** A filter's value may be a whole page, which would bury the rest of a message. */
function showBriefly(value: unknown): string {
  const isLong = isString(value) && value.length > MAX_TEXT_SHOWN;
  return show(isLong ? `${value.slice(0, MAX_TEXT_SHOWN)}…` : value);
}

/** The error for a mistake in a filter's definition that shows only when it runs. */
function definitionError({ hook }: Run, problem: string): TypeError {
  return usageError(problem, { name: `The filter ${show(hook)}` });
}

function culpritOf({ hook }: Run, registration: Registration | undefined): Culprit {
  return { hook, callbackName: registration?.name, plugin: registration?.owner?.plugin };
}
