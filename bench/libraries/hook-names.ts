import { recording } from '../../spec/recordings/front-page.ts';

/** A name that has been a property key is interned, as the literals in a program are. */
export function interned(names: string[]): string[] {
  return Object.keys(Object.fromEntries(names.map((name) => [name, true])));
}

/** The recorded request's hooks. Every library gets names that `@wordpress/hooks` accepts. */
export const PAGE_HOOKS = interned(recording.hooks.map((hook) => hook.replace(/^_|\//g, 'x-')));
