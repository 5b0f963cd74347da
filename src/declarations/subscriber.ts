import { hasMethod, isObject } from '../validation/values.ts';
import { classOf, originalOf } from './methods.ts';

// The interfaces must stay empty: with even an optional member, a bare `implements` fails.

/** A class with a `static getActions()`, which `implements ActionSubscriber<typeof Seo>` checks. */
export interface ActionSubscriber<_Class extends Has<'getActions'> = Has<'getActions'>> {}

/** A class with a `static getFilters()`, which `implements FilterSubscriber<typeof Seo>` checks. */
export interface FilterSubscriber<_Class extends Has<'getFilters'> = Has<'getFilters'>> {}

/** A class with a `static getShortcodes()`, which `ShortcodeSubscriber<typeof Seo>` checks. */
export interface ShortcodeSubscriber<_Class extends Has<'getShortcodes'> = Has<'getShortcodes'>> {}

type Has<Method extends string> = Record<Method, () => object>;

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
