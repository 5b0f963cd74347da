import type { Untyped } from '../core/values.ts';
import { isSameMethod, type DeclarationInit } from './declaration.ts';

/**
 * Where a class's metadata holds the records of its decorators, inherited ones included. Other
 * copies of the package read them, so the key and the records' shape must never change.
 */
const RECORDS: unique symbol = Symbol.for('hookwright.declarations');

/** A class's own metadata object, whose prototype is its parent's. */
export type Metadata = { [RECORDS]?: DeclarationInit[] };

/** The key of a class's metadata. Where the runtime has none, compilers agree on this one. */
export function metadataKey(): symbol {
  return (Symbol as { metadata?: symbol }).metadata ?? Symbol.for('Symbol.metadata');
}

export function readDecorators(Class: Untyped): DeclarationInit[] {
  return Class[metadataKey()]?.[RECORDS] ?? [];
}

/** Gives the class a new list, so a parent's never changes. An override replaces what it inherits. */
export function addRecord(metadata: Metadata, added: DeclarationInit, isOverride: boolean): void {
  const inherited: DeclarationInit[] = Object.getPrototypeOf(metadata)?.[RECORDS] ?? [];
  const isReplaced = (record: DeclarationInit): boolean =>
    isOverride && inherited.includes(record) && isSameMethod(record, added);
  const records = [...(metadata[RECORDS] ?? []).filter((record) => !isReplaced(record)), added];
  // Standard and experimental decorators reach static methods in opposite orders.
  metadata[RECORDS] = records.sort((a, b) => Number(!b.isStatic) - Number(!a.isStatic));
}
