import type { DeclarationInit } from './declaration.ts';

const PREFIXED = /^(action|filter)__(.+)/;
const NEVER_HOOKED = /^(_|(getActions|getFilters|setEventManager)$)/;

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
