import type { Call } from '../core/schedule.ts';
import { createFunction } from './create-function.ts';

let lastSerial = 0;

/**
 * Helps to write a function's text. All that comes from a user goes through `embed`, so the text
 * holds nothing but our own words and numbers.
 */
export class CodeWriter {
  readonly #scope = new Map<string, unknown>();

  /** Gives a value to the code, and returns the name that it has there. */
  embed(value: unknown): string {
    // No name is used twice, since V8 shares what it learns among functions of equal text.
    const name = `c${++lastSerial}`;
    this.#scope.set(name, value);
    return name;
  }

  /** `object.name`. The compiler checks the name here, which it cannot do inside a text. */
  member<Type extends object>(object: Type, name: keyof Type & string): string {
    return `${this.embed(object)}.${name}`;
  }

  /** A call of the callback, which gets as many of these arguments as it accepts. */
  call({ registration: { receiver, method }, options }: Call, args: readonly string[]): string {
    const callee = this.embed(receiver) + (method === undefined ? '' : `[${this.embed(method)}]`);
    return `${callee}(${args.slice(0, options.acceptedArgs).join()})`;
  }

  /** Turns the lines of a function expression into that function. */
  toFunction(lines: readonly string[]): unknown {
    const body = `'use strict'; return ${lines.join('\n')}`;
    return createFunction([...this.#scope.keys()], body)(...this.#scope.values());
  }
}
