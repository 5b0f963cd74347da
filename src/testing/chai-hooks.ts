import type { CallbackOrId } from '../core/callback.ts';
import { usageError } from '../validation/messages.ts';
import type { Untyped } from '../validation/values.ts';
import { findCallback } from './find-callback.ts';
import { findDeclaration, type DeclaredOptions } from './find-declaration.ts';
import type { Finding } from './finding.ts';

// This merges with @types/chai, and also compiles without it.
declare global {
  namespace Chai {
    interface Assertion {
      /** The class or instance declares this action. Only the options given are compared. */
      declareAction(hook: string, method?: string, options?: DeclaredOptions): Assertion;
      /** The class or instance declares this filter. Only the options given are compared. */
      declareFilter(hook: string, method?: string, options?: DeclaredOptions): Assertion;
      /** The API's hook has this callback, or any. `[Class, 'method']` also matches an instance. */
      callback(hook: string, callback?: CallbackOrId, priority?: number): Assertion;
    }
  }
}

/** A chai plugin: `chai.use(chaiHooks)` adds `declareAction`, `declareFilter` and `callback`. */
export function chaiHooks(
  chai: { Assertion: { addMethod(name: string, method: (...args: Untyped[]) => void): void } },
  utils: { flag(assertion: object, key: string): unknown },
): void {
  function add(name: string, find: (object: Untyped, ...args: Untyped[]) => Finding): void {
    chai.Assertion.addMethod(name, function (this: { assert: Assert }, ...args: unknown[]) {
      // A misspelt `seo.titel` is undefined, which would stand for any callback or method.
      if (args.length === 2 && args[1] === undefined) {
        throw usageError('the second argument is undefined. Correct it, or leave it out', { name });
      }
      const { holds, subject, wanted, actual } = find(utils.flag(this, 'object'), ...args);
      const rest = `to ${wanted}, but ${actual}`;
      this.assert(holds, `expected ${subject} ${rest}`, `expected ${subject} not ${rest}`);
    });
  }
  add('declareAction', findDeclaration.bind(undefined, 'action'));
  add('declareFilter', findDeclaration.bind(undefined, 'filter'));
  add('callback', findCallback);
}

type Assert = (holds: boolean, message: string, negatedMessage: string) => void;
