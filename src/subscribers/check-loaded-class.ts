import { defaultAcceptedArgs } from '../core/callback-options.ts';
import type { DeclarationInit } from '../declarations/declaration.ts';
import { findProperty, type Class } from '../declarations/methods.ts';

/** Makes the checks of `addLazySubscriber` that have to wait until the class is loaded. */
export function checkLoadedClass(Class: Class, listed: readonly DeclarationInit[]): void {
  for (const { kind, hook, method, isStatic, priority, acceptedArgs } of listed) {
    if (acceptedArgs !== undefined || kind === 'shortcode') continue;
    const fn: unknown = findProperty(isStatic ? Class : Class.prototype, method)?.value;
    defaultAcceptedArgs(fn, { subject: [Class, method], hook }, method, priority);
  }
}
