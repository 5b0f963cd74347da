/** This file's part of a stack frame's location, in the built package and in its source. */
const OWN_FILE = /(inspect\.js|inspect[\\/]recording[\\/]call-site\.ts):.*/;
/** How Node, bun and deno name their own code. */
const RUNTIME = /^(node|native|ext):/;
const ADDING_METHOD = /\badd(Action|Filter|Subscriber|LazySubscriber)\b/;

/** The `file:line:column` at which the user's code called into the library. */
export function callSite(): string | undefined {
  const frames = captureStack()
    .split('\n')
    .map((line) => ({ line, location: locationOf(line) }))
    .filter(({ location }) => /:\d+:\d+$/.test(location) && !RUNTIME.test(location));
  const own = frames[0]?.location ?? '';

  // In a bundle the library has no files of its own, and only method names tell its frames apart.
  if (!OWN_FILE.test(own)) {
    return frames[frames.findLastIndex(({ line }) => ADDING_METHOD.test(line)) + 1]?.location;
  }
  const library = own.replace(OWN_FILE, '');
  return frames.find(({ location }) => !location.startsWith(library))?.location;
}

/** V8 writes `at name (location)` or `at location`; other engines write `name@location`. */
function locationOf(line: string): string {
  return /^\s*at .*? \((.*)\)$/.exec(line)?.[1] ?? line.replace(/^\s*at (async )?|^[^@]*@/, '');
}

function captureStack(): string {
  // The default of ten frames would end inside the library.
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', 30);
  const { stack } = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return String(stack);
}
