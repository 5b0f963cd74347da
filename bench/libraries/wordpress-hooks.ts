import { createHooks } from '@wordpress/hooks';
import type { PageCallback } from '../../spec/recordings/front-page.ts';
import { toFunction, type Engine, type Library } from './library.ts';

// A program would write its namespaces as literals, so they are made once and kept.
const namespaces = new Map<PageCallback, string>();

function namespaceOf(callback: PageCallback): string {
  if (!namespaces.has(callback)) namespaces.set(callback, `bench/n${namespaces.size}`);
  return namespaces.get(callback)!;
}

/**
 * The package keeps actions and filters apart, and the recording does not: all are filters here.
 */
class WordPressHooks implements Engine {
  readonly hooks = createHooks();
  applyFilters = this.hooks.applyFilters;
  applyFiltersAsync = this.hooks.applyFiltersAsync;
  doAction = this.hooks.applyFilters;
  didAction = this.hooks.didFilter;
  doingFilter = this.hooks.doingFilter;
  currentFilter = this.hooks.currentFilter;

  addFilter(hook: string, callback: PageCallback, priority: number): void {
    const namespace = namespaceOf(callback);
    const isHeld = this.hooks.filters[hook]?.handlers.some(
      (handler) => handler.namespace === namespace && handler.priority === priority,
    );
    if (!isHeld) this.hooks.addFilter(hook, namespace, toFunction(callback), priority);
  }

  removeFilter(hook: string, callback: PageCallback): boolean {
    return !!this.hooks.removeFilter(hook, namespaceOf(callback));
  }

  removeAllFilters(hook: string): void {
    this.hooks.removeAllFilters(hook, '');
  }

  hasFilter(hook: string, callback?: PageCallback): boolean {
    return this.hooks.hasFilter(hook, callback && namespaceOf(callback));
  }
}

export const wordPressHooks: Library = { create: () => new WordPressHooks() };
