import { findUserLocation } from './stack-trace.ts';

/** The line at which the user's code called into the library. */
export class CallSite {
  #error: Error | undefined;
  #location: string | undefined;

  /** Each frame takes time, so ask for no more than it takes to reach the user's. */
  constructor(frames: number) {
    const limit = Error.stackTraceLimit;
    Reflect.set(Error, 'stackTraceLimit', frames);
    this.#error = new Error();
    Reflect.set(Error, 'stackTraceLimit', limit);
  }

  /** `file:line:column`, if the stack shows it. */
  get location(): string | undefined {
    this.resolve();
    return this.#location;
  }

  /** Turns the stack into text. That is slow, but until then it keeps its frames' objects alive. */
  resolve(): void {
    if (this.#error === undefined) return;
    this.#location = findUserLocation(String(this.#error.stack));
    this.#error = undefined;
  }
}
