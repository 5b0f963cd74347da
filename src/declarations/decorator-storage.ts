// Where decorators keep their records. Another copy of the package uses the same keys.
import { isFunction, isObject, propertyOf } from '../validation/values.ts';
import { isSameMethod, type DeclarationInit } from './declaration.ts';

/** On a class's metadata: its records, with those that it inherits. */
const RECORDS: unique symbol = Symbol.for('hookwright.declarations');

/** On a method: its own records. A mixin copies methods, but not their class's metadata. */
const METHOD_RECORDS = Symbol.for('hookwright.methodDeclarations');

const NO_RECORDS: Records = [];

export type Records = readonly DeclarationInit[];

/** A class's own metadata object. Most compilers make its parent's metadata its prototype. */
export type Metadata = { [RECORDS]?: Records };

/** The key of a class's metadata. Where the runtime has none, compilers agree on this one. */
export function metadataKey(): symbol {
  return (Symbol as { metadata?: symbol }).metadata ?? Symbol.for('Symbol.metadata');
}

/** A class's metadata, or else that of its nearest ancestor with any. */
export function metadataOf(Class: unknown): Metadata | undefined {
  const metadata = propertyOf(Class, metadataKey());
  return isObject(metadata) ? metadata : undefined;
}

/** For experimental decorators and plain calls: makes the metadata that a compiler would have. */
export function getOrCreateMetadata(Class: object): Metadata {
  const key = metadataKey();
  if (!Object.hasOwn(Class, key)) {
    const value: Metadata = Object.create(metadataOf(Class) ?? null);
    Object.defineProperty(Class, key, { value, configurable: true });
  }
  return metadataOf(Class)!;
}

export function recordsIn(metadata: Metadata | undefined): Records {
  return metadata?.[RECORDS] ?? NO_RECORDS;
}

/** The records in the parent's metadata, if the compiler linked the two. */
export function parentRecordsOf(metadata: Metadata): Records {
  return recordsIn(Object.getPrototypeOf(metadata));
}

/** Makes a new list, so a parent's never changes. An override replaces what it inherits. */
export function addRecord(metadata: Metadata, added: DeclarationInit, isOverride: boolean): void {
  const inherited = parentRecordsOf(metadata);
  const isReplaced = (record: DeclarationInit): boolean =>
    isOverride && inherited.includes(record) && isSameMethod(record, added);
  const kept = recordsIn(metadata).filter((record) => !isReplaced(record));
  metadata[RECORDS] = [...kept, added].sort(staticsLast);
}

/** Evens out that standard and experimental decorators reach static methods in opposite orders. */
export function staticsLast(a: DeclarationInit, b: DeclarationInit): number {
  return Number(!b.isStatic) - Number(!a.isStatic);
}

/** The function that stands for a method: the method itself, or the getter that binds it. */
export function functionOf(descriptor?: { value?: unknown; get?: unknown }): object | undefined {
  const candidate = descriptor?.get ?? descriptor?.value;
  return isFunction(candidate) ? candidate : undefined;
}

export function recordsOnMethod(method: object | undefined): Records {
  const own = method && Object.getOwnPropertyDescriptor(method, METHOD_RECORDS);
  return own?.value ?? NO_RECORDS;
}

export function addRecordToMethod(method: object, added: DeclarationInit): void {
  const value = [...recordsOnMethod(method), added];
  // Unlike Object.defineProperty, this does not throw for a frozen function.
  Reflect.defineProperty(method, METHOD_RECORDS, { value, configurable: true });
}
