// A class's metadata should list all of its records, but often lacks inherited ones: SWC does not
// link it to the parent's, a mixin keeps at most one class's, and a wrapped constructor may have
// none. So the records are collected from every ancestor, and from the methods themselves.
import { isObject, propertyOf } from '../validation/values.ts';
import { isSameMethod, type DeclarationInit } from './declaration.ts';
import {
  functionOf,
  metadataOf,
  parentRecordsOf,
  recordsIn,
  recordsOnMethod,
  staticsLast,
  type Records,
} from './decorator-storage.ts';

/** Records that were found together. */
interface Source {
  records: Records;
  /** The prototype or class at which they were found. Its own methods override earlier ones. */
  holder?: object;
  /** Inherited records that a decorator has already replaced. */
  replaced?: Records;
}

/** `listed` is the list in the class's metadata, which a later decorator would exchange. */
const cache = new WeakMap<object, { listed: Records; records: Records }>();

/** The records of a class's decorators, inherited ones included. */
export function collectRecords(Class: object): Records {
  const listed = recordsIn(metadataOf(Class));
  const cached = cache.get(Class);
  if (cached?.listed === listed) return cached.records;

  const records = merge([
    ...sourcesFrom(propertyOf(Class, 'prototype'), false),
    ...sourcesFrom(Class, true),
    { records: listed },
  ]);
  cache.set(Class, { listed, records });
  return records;
}

/** What a prototype tells about instance methods, or a class about static ones. Ancestors first. */
function sourcesFrom(holder: unknown, isStatic: boolean): Source[] {
  if (!isObject(holder) || holder === Object.prototype || holder === Function.prototype) return [];
  const sources = sourcesFrom(Object.getPrototypeOf(holder), isStatic);
  const belongsHere = (record: DeclarationInit): boolean => Boolean(record.isStatic) === isStatic;

  const onMethods = recordsOnMethodsOf(holder).filter(belongsHere);
  if (onMethods.length) sources.push({ holder, records: onMethods });

  const metadata = metadataOf(isStatic ? holder : holder.constructor);
  if (metadata) {
    const listed = recordsIn(metadata);
    const replaced = parentRecordsOf(metadata).filter((record) => !listed.includes(record));
    sources.push({ holder, records: listed.filter(belongsHere), replaced });
  }
  return sources;
}

/** Leaves out a function that was copied under another name. */
function recordsOnMethodsOf(holder: object): Records {
  const records: DeclarationInit[] = [];
  for (const name of Object.getOwnPropertyNames(holder)) {
    // A proxy for a class, as ts-mixer can make, lists this name and throws when asked about it.
    if (name === 'prototype') continue;
    const method = functionOf(Object.getOwnPropertyDescriptor(holder, name));
    for (const record of recordsOnMethod(method)) {
      if (record.method === name) records.push(record);
    }
  }
  return records;
}

/** Joins sources, ancestors first. A decorated override replaces its method's earlier records. */
function merge(sources: Source[]): Records {
  let found: Records = [];
  const dropped = new Set<DeclarationInit>();

  for (const { records, holder = {}, replaced = [] } of sources) {
    for (const record of replaced) dropped.add(record);
    const earlier = found.filter((record) => !records.includes(record));
    const overrides = records.filter(
      (record) => !found.includes(record) && Object.hasOwn(holder, record.method),
    );
    for (const record of earlier) {
      if (overrides.some((override) => isSameMethod(override, record))) dropped.add(record);
    }
    found = [...earlier, ...records];
  }
  return found.filter((record) => !dropped.has(record)).sort(staticsLast);
}
