import { hasOwnMethod, classOf, findProperty, instanceSideOf } from '../declarations/methods.ts';
import { usageError } from '../validation/messages.ts';

/** The outcome of an assertion, with the words for "expected `subject` to `wanted`, but `actual`". */
export interface Finding {
  holds: boolean;
  subject: string;
  wanted: string;
  actual: string;
}

/** Throws for a name that is no method, so that a typo cannot pass under `.not`. */
export function assertHasMethod(owner: object, method: string): void {
  const Class = classOf(owner);
  if (findProperty(instanceSideOf(owner), method) || hasOwnMethod(Class, method)) return;
  const advice = owner === Class ? '. If it is a field, give an instance' : '';
  throw usageError(`there is no such method. Check its name${advice}`, {
    subject: [owner, method],
  });
}
