import type { HookKind } from '../core/hook-table.ts';
import type { AnyFunction } from '../validation/values.ts';

/** What the bridge uses of `wp.hooks`, or of what `createHooks()` returns. */
export interface WordPressHooks {
  addAction(hook: string, namespace: string, callback: AnyFunction, priority?: number): void;
  addFilter(hook: string, namespace: string, callback: AnyFunction, priority?: number): void;
  removeAction(hook: string, namespace: string): unknown;
  removeFilter(hook: string, namespace: string): unknown;
  actions: object;
  filters: object;
}

/** The namespaces of a hook's handlers, whoever added them. */
export function namespacesOn(hooks: WordPressHooks, kind: HookKind, hook: string): string[] {
  type Store = Record<string, { handlers?: { namespace: string }[] } | undefined>;
  const store = (kind === 'action' ? hooks.actions : hooks.filters) as Store;
  return store[hook]?.handlers?.map(({ namespace }) => namespace) ?? [];
}

/** Keeps the namespaces of two copies of this package apart. */
const COPY = Math.random().toString(36).slice(2, 10);
let lastSerial = 0;

/** A namespace that is valid and unique, and shows the name to whoever looks at the handlers. */
export function createNamespace(name: string): string {
  return `hookwright/${name.replace(/[^\w.]/g, '')}/${COPY}-${++lastSerial}`;
}

export function isForeign(namespace: string): boolean {
  return !namespace.includes(`/${COPY}-`);
}
