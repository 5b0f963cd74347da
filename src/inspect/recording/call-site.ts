import { orElse } from '../../validation/or-else.ts';
import type { AnyFunction } from '../../validation/values.ts';

/** Enough to get past a facade or `discover`. Each frame takes time to capture. */
const MAX_FRAMES = 4;
/** `at name (file:1:2)`, `at file:1:2` or `name@file:1:2`. A URL's query may hold a secret. */
const FRAME = /^(?: *at (?:.*? \(|async )?|.*?@)(.*?)(?:\?.*)?(:\d+:\d+)\)?$/gm;
/** This module, as it is named in the built package and in the source. */
const THIS_MODULE = /(inspect\.js|inspect[\\/]recording[\\/]call-site\.ts)$/;

let thisFile: string | undefined;

/** The line at which the user's code called into the library. */
export class CallSite {
  #trace: { stack?: string } | undefined = {};
  #location: string | undefined;

  /** `entry` is the function that the user called. */
  constructor(entry: AnyFunction) {
    const limit = Error.stackTraceLimit;
    Reflect.set(Error, 'stackTraceLimit', MAX_FRAMES);
    Error.captureStackTrace?.(this.#trace!, entry);
    Reflect.set(Error, 'stackTraceLimit', limit);
  }

  /**
   * `file:line:column`, if the stack shows it. The first time is slow, but until then the stack
   * keeps its frames' objects alive.
   */
  locate(): string | undefined {
    const frame = this.#trace && framesOf(this.#trace).find(({ file }) => !isLibraryFile(file));
    if (frame) this.#location = orElse(() => decodeURI(frame.file), frame.file) + frame.position;
    this.#trace = undefined;
    return this.#location;
  }
}

/** Leaves out the frames of the runtime's own code, and a `data:` URL, which holds a program. */
function framesOf({ stack }: { stack?: string }): { file: string; position: string }[] {
  return [...String(stack).matchAll(FRAME)]
    .map(([, file = '', position = '']) => ({ file, position }))
    .filter(({ file }) => !/^(node|ext|native|data):/.test(file));
}

/** The inspector adds no callback, so a frame in its own file is the user's, in a bundle. */
function isLibraryFile(file: string): boolean {
  thisFile ??= framesOf(new Error())[0]?.file ?? '';
  const folder = thisFile.replace(THIS_MODULE, '');
  return folder !== thisFile && file !== thisFile && file.startsWith(folder);
}
