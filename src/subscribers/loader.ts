import {
  toDeclaration,
  type CheckedInit,
  type DeclarationInit,
} from '../declarations/declaration.ts';
import { defaultCountOf, readDeclarations } from '../declarations/get-declarations.ts';
import { classOf, type Class } from '../declarations/methods.ts';
import type { Undo } from '../ownership/ledger.ts';
import { assertValid } from '../validation/assertions.ts';
import { show, usageError } from '../validation/messages.ts';
import { ARRAY, FUNCTION } from '../validation/rules.ts';
import { isFunction, isPromise, type AnyFunction } from '../validation/values.ts';
import type { Scope } from './scope.ts';

type Records = readonly DeclarationInit[];

/** The name and priority in a `@hook` tag that is above a method, and is not commented out. */
const TAG =
  /[\s*]@hook(?<!\/\/.*):?\s+([^\s*]+)(?: +(-?\d+)\s)?(?=(?:(?!\*\/)[^])*\*\/\s*(?:static |async )*[\w$]+\()/g;

/** Checks the arguments of `addLazySubscriber`. Returns a function that makes the add. */
export function prepareLoader(loader: () => Class, inits: Records, scope: Scope): () => Undo {
  assertValid('load', loader, FUNCTION);
  assertValid('declarations', inits, ARRAY, { subject: loader });
  const listed = inits.map((init) => toDeclaration(init, loader));
  const declarations = listed.map((each) => ({ ...each, acceptedArgs: each.acceptedArgs ?? 1 }));
  const load = (): Class => loadAndCheck(loader, listed);
  return () => scope.table.add(loader, declarations, { load }, scope);
}

function loadAndCheck(loader: () => unknown, listed: CheckedInit[]): Class {
  const Class = loader();
  if (!isFunction(Class)) {
    const advice = isPromise(Class)
      ? 'Load the class synchronously, with require() in place of import()'
      : 'Check that the class is exported under that name, and return it';
    const problem = `the loader given to addLazySubscriber() returned ${show(Class)}, not a class. ${advice}`;
    throw usageError(problem, { subject: loader });
  }
  // Only the class can tell whether a count that was left out is needed.
  for (const each of listed)
    if (each.acceptedArgs === undefined) defaultCountOf(each, Class, Class);
  // All generated wiring loads by this name. A list that is written by hand may differ on purpose.
  if (!String(loader).includes('$require(') || !isStale(Class, listed)) return classOf(Class);
  const problem = 'its hooks differ from those in its lazy wiring. Run hookwright generate again';
  throw usageError(problem, { subject: Class });
}

function isStale(Class: AnyFunction, listed: Records): boolean {
  // A loaded class does not declare its tags, though its text shows them if it kept its comments.
  const tags = listed.filter(
    ({ kind, method, isStatic }) =>
      kind === 'hook' && method in (isStatic ? Class : Class.prototype),
  );
  for (const [, hook, priority] of String(Class).matchAll(TAG)) {
    const isListed = (tag: DeclarationInit): boolean =>
      tag.hook === hook && (!priority || tag.priority === Number(priority));
    if (!tags.some(isListed)) return true;
  }
  return keyOf(readDeclarations(Class, { declarations: tags })!) !== keyOf(listed);
}

/** Releases differ in the order of records and of their properties, and in which they leave out. */
function keyOf(records: Records): string {
  const entries = records.map((each) => Object.entries(each).filter(([, value]) => value));
  return String(entries.map((each) => String(each.map(String).sort())).sort());
}
