import { hasMethod, isObject } from '../validation/values.ts';
import { classOf, originalOf } from './methods.ts';

// The interfaces must stay empty: with even an optional member, a bare `implements` fails.

/**
 * A class with a `static getActions()`. TypeScript checks that only if it is given the class:
 * `class PostCache implements ActionSubscriber<typeof PostCache>`.
 */
export interface ActionSubscriber<_Class extends HasActions = HasActions> {}

/**
 * A class with a `static getFilters()`. TypeScript checks that only if it is given the class:
 * `class Titles implements FilterSubscriber<typeof Titles>`.
 */
export interface FilterSubscriber<_Class extends HasFilters = HasFilters> {}

/**
 * A class with a `static getShortcodes()`. TypeScript checks that only if it is given the class:
 * `class RepoCard implements ShortcodeSubscriber<typeof RepoCard>`.
 */
export interface ShortcodeSubscriber<_Class extends HasShortcodes = HasShortcodes> {}

type HasActions = { getActions(): object };
type HasFilters = { getFilters(): object };
type HasShortcodes = { getShortcodes(): object };

/** Whether this is a class with a static `getActions()`, or an instance of one. */
export function isActionSubscriber(value: unknown): value is object {
  return hasStaticMethod(value, 'getActions');
}

/** Whether this is a class with a static `getFilters()`, or an instance of one. */
export function isFilterSubscriber(value: unknown): value is object {
  return hasStaticMethod(value, 'getFilters');
}

function hasStaticMethod(value: unknown, name: string): boolean {
  if (!isObject(value)) return false;
  const Class = classOf(value);
  return hasMethod(Class, name) || hasMethod(originalOf(Class), name);
}
