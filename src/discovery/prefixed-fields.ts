import { findProperty, type Class } from '../declarations/methods.ts';
import { usageError } from '../validation/messages.ts';
import { textOf, writtenClassesOf } from './lineage.ts';

/** A field with a hook's prefix, as it is written or as a compiler moves it to the constructor. */
const PREFIXED_FIELD = /(?:action|filter)__(?<=(?:^|[;{}]|\bthis\.)\s*\w{8})[\w$]+(?=\s*=[^=>])/gm;

/** Only an instance has fields, and discovery builds none. So it looks in the class's text. */
export function assertNoPrefixedFields(Class: Class): void {
  const fields = writtenClassesOf(Class).map(textOf).join('\n').match(PREFIXED_FIELD);
  const field = fields?.find((name) => !findProperty(Class.prototype, name));
  if (!field) return;
  throw usageError('only an instance has this field. Make it a method', {
    subject: [Class, field],
  });
}
