import { toDeclaration, type CheckedInit, type DeclarationInit } from './declaration.ts';
import { hasOwnMethod, instanceSideOf, methodsOf, type Class } from './methods.ts';

const PREFIXED = /^(action|filter)__(.+)/;
const NEVER_HOOKED = /^(_|(getActions|getFilters|getShortcodes|setEventManager)$)/;

/** The prototypes and classes that were written with no method that has a prefix. */
const unprefixed = new WeakSet<object>();

/** What a method's name declares: by its prefix or, with `allMethods`, as a whole. */
export function readName(
  method: string,
  isStatic: boolean,
  allMethods?: boolean,
): DeclarationInit[] {
  const [, kind = 'hook', hook = method] = PREFIXED.exec(method) ?? [];
  if (kind === 'hook' && (!allMethods || NEVER_HOOKED.test(method))) return [];
  return [{ kind, hook, method, isStatic, acceptedArgs: Infinity } as DeclarationInit];
}

/** Adds what the names declare of those methods that nothing else declares. */
export function addNamed(
  declarations: CheckedInit[],
  subscriber: object,
  Class: Class,
  allMethods?: boolean,
): void {
  const prototype = subscriber === Class ? Class.prototype : Object.getPrototypeOf(subscriber);
  const ownNames = subscriber === Class ? [] : Object.getOwnPropertyNames(subscriber);
  const isPrefixed = ownNames.some(hasPrefix) || holdsPrefixed(prototype) || holdsPrefixed(Class);
  if (!allMethods && !isPrefixed) return;

  const declared = new Set(declarations.map(({ method }) => method));
  for (const side of [instanceSideOf(subscriber), Class === Object ? undefined : Class]) {
    // A decorator that binds a method turns it into a getter. With a prefix, it is still declared.
    const mayBeMethod = (name: string): boolean =>
      hasPrefix(name) && (side === prototype || hasOwnMethod(side!, name));
    const inits = methodsOf(side, mayBeMethod)
      .filter((name) => !declared.has(name))
      .flatMap((name) => readName(name, side === Class, allMethods));
    for (const init of inits) declarations.push(toDeclaration(init));
  }
}

/**
 * Listing a class's methods takes as long as all the rest of reading it, so that is done once. A
 * method that is assigned later is enumerable, and those are quick to list.
 */
function holdsPrefixed(holder: object | null | undefined): boolean {
  if (!holder) return false;
  for (const name in holder) if (hasPrefix(name)) return true;
  if (unprefixed.has(holder)) return false;
  if (methodsOf(holder, hasPrefix).some(hasPrefix)) return true;
  unprefixed.add(holder);
  return false;
}

function hasPrefix(name: string): boolean {
  return PREFIXED.test(name);
}
