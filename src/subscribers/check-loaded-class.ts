import { defaultAcceptedArgs } from '../core/callback-options.ts';
import type { DeclarationInit } from '../declarations/declaration.ts';
import { readDeclarations } from '../declarations/get-declarations.ts';
import { findProperty, type Class } from '../declarations/methods.ts';
import { usageError } from '../validation/messages.ts';

/** The name and priority in a `@hook` tag that is above a method, and is not commented out. */
const TAG =
  /[\s*]@hook(?<!\/\/.*):?\s+([^\s*]+)(?: +(-?\d+)\s)?(?=(?:(?!\*\/)[^])*\*\/\s*(?:static |async )*[\w$]+\()/g;

/** Makes the checks of `addLazySubscriber` that have to wait until the class is loaded. */
export function checkLoadedClass(Class: Class, listed: readonly DeclarationInit[]): void {
  const uncounted = listed.filter(({ acceptedArgs }) => acceptedArgs === undefined);
  for (const declaration of uncounted) {
    const { kind, hook, method, priority } = declaration;
    if (kind === 'shortcode') continue;
    const where = { subject: [Class, method], hook };
    defaultAcceptedArgs(propertyFor(Class, declaration)?.value, where, method, priority);
  }
  // Generated wiring gives every count. A list that was written by hand need not be the class's own.
  if (uncounted.length > 0 || !isStale(Class, listed)) return;
  const problem = 'its hooks differ from those in its lazy wiring. Run hookwright generate again';
  throw usageError(problem, { subject: Class });
}

function isStale(Class: Class, listed: readonly DeclarationInit[]): boolean {
  // A loaded class does not declare its tags, though its text shows them if it kept its comments.
  const tags = listed.filter((each) => each.kind === 'hook' && propertyFor(Class, each));
  for (const [, hook, priority] of String(Class).matchAll(TAG)) {
    const isListed = (tag: DeclarationInit): boolean =>
      tag.hook === hook && (!priority || tag.priority === Number(priority));
    if (!tags.some(isListed)) return true;
  }
  const declared = readDeclarations(Class, tags.length > 0 ? { declarations: tags } : {});
  return !!declared && keyOf(declared) !== keyOf(listed);
}

function propertyFor(
  Class: Class,
  { method, isStatic }: DeclarationInit,
): PropertyDescriptor | undefined {
  return findProperty(isStatic ? Class : Class.prototype, method);
}

/** Releases differ in the order of records and of their properties, and in which they leave out. */
function keyOf(declarations: readonly DeclarationInit[]): string {
  const keys = declarations.map((each) =>
    Object.entries(each)
      .filter(([, value]) => value)
      .map(String)
      .sort()
      .join(),
  );
  return keys.sort().join();
}
