import { toDeclaration, type DeclarationInit } from '../declarations/declaration.ts';
import type { Class } from '../declarations/methods.ts';
import type { Undo } from '../ownership/ledger.ts';
import { assertValid } from '../validation/assertions.ts';
import { show, usageError } from '../validation/messages.ts';
import { ARRAY, FUNCTION } from '../validation/rules.ts';
import { isFunction, isPromise } from '../validation/values.ts';
import { checkLoadedClass } from './check-loaded-class.ts';
import type { Scope } from './scope.ts';

/** Checks the arguments of `addLazySubscriber`. Returns a function that makes the add. */
export function prepareLoader(
  loader: () => Class,
  inits: readonly DeclarationInit[],
  scope: Scope,
): () => Undo {
  assertValid('load', loader, FUNCTION);
  assertValid('declarations', inits, ARRAY, { subject: loader });
  const listed = inits.map((init) => toDeclaration(init, loader));
  const declarations = listed.map((each) => ({ ...each, acceptedArgs: each.acceptedArgs ?? 1 }));

  function load(): Class {
    const Class = loadClass(loader);
    checkLoadedClass(Class, listed);
    return Class;
  }
  return () => scope.table.add(loader, declarations, { load }, scope);
}

function loadClass(loader: () => unknown): Class {
  const Class = loader();
  if (isFunction(Class)) return Class as unknown as Class;
  const advice = isPromise(Class)
    ? 'Load the class synchronously, with require() in place of import()'
    : 'Check that the class is exported under that name, and return it';
  throw usageError(
    `the loader given to addLazySubscriber() returned ${show(Class)}, not a class. ${advice}`,
    { subject: loader },
  );
}
