// Only a program that has decorators needs the code that reads their records, so they bring it.
import type { DeclarationInit } from './declaration.ts';

type Reader = (Class: object) => readonly DeclarationInit[];

/** Global, since the decorators may be those of another copy of the package. */
const READER: unique symbol = /* @__PURE__ */ Symbol.for('hookwright.readDecorators');

export function provideReader(reader: Reader): void {
  (globalThis as { [READER]?: Reader })[READER] ??= reader;
}

/** The records of a class's decorators, inherited ones included. */
export function readDecorators(Class: object): readonly DeclarationInit[] {
  return (globalThis as { [READER]?: Reader })[READER]?.(Class) ?? [];
}
