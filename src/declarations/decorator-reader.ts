// Only a program that has decorators needs the code that reads their records, so they bring it.
import { usageError } from '../validation/messages.ts';
import type { DeclarationInit } from './declaration.ts';
import { metadataOf, recordsIn } from './decorator-storage.ts';

type Reader = (Class: object) => readonly DeclarationInit[];

/** Global, since the decorators may be those of another copy of the package. */
const READER: unique symbol = /* @__PURE__ */ Symbol.for('hookwright.readDecorators');

export function provideReader(reader: Reader): void {
  (globalThis as { [READER]?: Reader })[READER] ??= reader;
}

/** The records of a class's decorators, inherited ones included. */
export function readDecorators(Class: object): readonly DeclarationInit[] {
  const reader = (globalThis as { [READER]?: Reader })[READER];
  if (reader || recordsIn(metadataOf(Class)).length === 0) return reader?.(Class) ?? [];
  const problem = 'its decorators are of another version. Make hookwright a peer dependency';
  throw usageError(problem, { subject: Class });
}
