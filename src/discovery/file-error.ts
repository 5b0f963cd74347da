import { inspect } from 'node:util';
import { isString, propertyOf } from '../validation/values.ts';

interface Details {
  line?: number | undefined;
  cause?: unknown;
}

/** An error that names the file, and the line if known, in which something is wrong. */
export class FileError extends Error {
  constructor(file: string, problem: string, { line, cause }: Details = {}) {
    super(`${file}${line ? `:${line}` : ''}: ${problem}`, cause === undefined ? {} : { cause });
  }
}

/** Makes sure that a failure names its file. */
export function toFileError(file: string, thrown: unknown): Error {
  const message = messageOf(thrown);
  // An error from the thread of the module hooks has lost its class, so the text must tell.
  if (thrown instanceof Error && message.startsWith(`${file}:`)) return thrown;
  return new FileError(file, message, { cause: thrown });
}

/**
 * The text of anything that a module may throw: an error of any realm, a string or another value.
 */
export function messageOf(thrown: unknown): string {
  if (isString(thrown)) return thrown;
  const message = propertyOf(thrown, 'message');
  return isString(message) && message ? message : inspect(thrown);
}
