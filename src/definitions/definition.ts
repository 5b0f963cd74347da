import type { Schema } from './schema.ts';

interface CommonOptions {
  /** No failure on this hook can be swallowed: after `onError`, it reaches the caller. */
  critical?: boolean | undefined;
  /** What to use instead. Adding a callback to the hook gives a warning that ends with this text. */
  deprecated?: string | undefined;
  /** The hook's earlier names, which still mean it. Adding a callback by one gives a warning. */
  formerly?: string | readonly string[] | undefined;
}

export interface ActionOptions extends CommonOptions {
  /** Milliseconds that each callback may take. It must then be fired with `doActionAsync`. */
  timeout?: number | undefined;
  /** Starts the callbacks of one priority together. It must then be fired with `doActionAsync`. */
  parallel?: boolean | undefined;
}

export interface FilterOptions<Value> extends CommonOptions {
  /** Ends the run as soon as it is true of the value, which may be the initial one. */
  until?: ((value: Value) => unknown) | undefined;
  /** A Standard Schema, such as one of zod, or a predicate. Each callback's result must pass it. */
  schema?: Schema<Value> | undefined;
}

export interface AsyncFilterOptions<Value> extends FilterOptions<Value> {
  /** Milliseconds that each callback may take. */
  timeout?: number | undefined;
}

export type DefinitionKind = 'action' | 'filter' | 'asyncFilter';

/** A definition as it is at run time. */
export interface DefinitionData extends Readonly<ActionOptions & FilterOptions<unknown>> {
  readonly kind: DefinitionKind;
}

/** What `defineHooks` returns, as it is at run time. */
export type DefinitionTable = Readonly<Record<string, DefinitionData>>;

export function formerNamesOf({ formerly = [] }: DefinitionData): string[] {
  return [formerly].flat();
}
