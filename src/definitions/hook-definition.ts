import type { Engine } from '../core/engine.ts';
import type { Definition } from '../core/extensions.ts';
import type { HookKind } from '../core/hook-table.ts';
import type { Run, RunParameters } from '../core/run/run.ts';
import { show, usageError } from '../validation/messages.ts';
import { DefinedRun } from './defined-run.ts';
import type { DefinitionData } from './definition.ts';
import { markFatal } from './fatal-errors.ts';
import { ParallelRun } from './parallel-run.ts';

/** A definition, as the engine uses it. */
export class HookDefinition implements Definition {
  readonly #firedAs: HookKind;
  readonly #mustBeAsync: boolean;
  readonly #hasRules: boolean;

  constructor(readonly data: DefinitionData) {
    const { kind, schema, until, timeout, parallel } = data;
    this.#firedAs = kind === 'action' ? 'action' : 'filter';
    this.#mustBeAsync = kind === 'asyncFilter' || !!(parallel || timeout);
    this.#hasRules = !!(schema || until || timeout || parallel);
  }

  /** Where a promise is refused, the quick routes must notice it, and two of them do not look. */
  isPlain(isAsync: boolean): boolean {
    const { kind, critical } = this.data;
    return !this.#hasRules && (isAsync ? kind !== 'filter' : kind !== 'action' || !critical);
  }

  assertFiredAs(engine: Engine, hook: string, kind: HookKind, isAsync: boolean): void {
    if (kind === this.#firedAs && (isAsync || !this.#mustBeAsync)) return;
    const method = this.#firedAs === 'action' ? 'doAction' : 'applyFilters';
    const suffix = isAsync || this.#mustBeAsync ? 'Async' : '';
    const advice = `Fire it with ${method}${suffix}()`;
    const error = usageError(`${show(hook)} is ${describe(this.data)}. ${advice}`);
    throw this.data.critical ? markFatal(engine, error) : error;
  }

  createRun(...parameters: RunParameters): Run {
    return new (this.data.parallel ? ParallelRun : DefinedRun)(this.data, ...parameters);
  }
}

function describe({ kind, parallel, timeout }: DefinitionData): string {
  if (kind !== 'action') return kind === 'filter' ? 'a filter' : 'an async filter';
  if (parallel) return 'a parallel action';
  return timeout === undefined ? 'an action' : 'an action with a timeout';
}
