import type { DeclarationInit } from './declaration.ts';

const PREFIXED = /^(action|filter)__(.+)/;
const NEVER_HOOKED = /^(_|(getActions|getFilters|getShortcodes|setEventManager)$)/;

/** Whether a name starts with `action__` or `filter__`. */
export function hasHookPrefix(name: string): boolean {
  // Every name of every subscriber is asked about, and one character rules out nearly all.
  return name[6] === '_' && PREFIXED.test(name);
}

/** What a method's name declares: by its prefix or, with `allMethods`, as a whole. */
export function readName(
  method: string,
  isStatic: boolean,
  allMethods?: boolean,
): DeclarationInit[] {
  const [, kind = 'hook', hook = method] = PREFIXED.exec(method) ?? [];
  if (kind === 'hook' && (!allMethods || NEVER_HOOKED.test(method))) return [];
  return [
    { kind: kind as DeclarationInit['kind'], hook, method, isStatic, acceptedArgs: Infinity },
  ];
}
