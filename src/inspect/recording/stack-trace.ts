/** The file that captures stacks, in the built package and in its source. */
const CAPTURING_FILE = /(inspect\.js|inspect[\\/]recording[\\/]call-site\.ts)$/;
const LINE_AND_COLUMN = /:\d+:\d+$/;
/** How Node, bun and deno name their own code. */
const RUNTIME = /^(node|native|ext):/;

// A minifier renames classes and functions, but not public methods.
const ENTRY_METHOD =
  /\b(add(Action|Filter|Subscriber|LazySubscriber|Declared)|replace(Subscriber)?|register|parse)\]?$/;
const FORWARDING_METHOD =
  /\b(add(Action|Filter|Subscriber|LazySubscriber|Declared)|parse|register(Dea|A)ctivationHook|Object\.add|AutoSubscriber)\]?$/;
/** Gives a plugin's `subscribers` to its registry. No line of the user's is behind that call. */
const PLUGIN_SET_UP = /\bsetUp$/;

interface Frame {
  readonly name: string;
  readonly file: string;
  readonly location: string;
}

/** In a stack that `CallSite` captured, the `file:line:column` of the user's call. */
export function findUserLocation(stack: string): string | undefined {
  const frames = stack.split('\n').flatMap(parseFrame);
  const entryIndex = frames.findIndex(({ name }) => ENTRY_METHOD.test(name));
  const folder = libraryFolderOf(frames[0], frames[entryIndex]);
  if (folder === undefined && entryIndex === -1) return undefined;

  const isOurs = ({ name, file }: Frame): boolean =>
    folder === undefined
      ? FORWARDING_METHOD.test(name) || PLUGIN_SET_UP.test(name)
      : file.startsWith(folder);
  for (const frame of frames.slice(entryIndex + 1)) {
    if (!isOurs(frame)) return frame.location;
    if (PLUGIN_SET_UP.test(frame.name)) break;
  }
  return undefined;
}

/** There is none in a bundle, or if the API and the inspector are from different copies. */
function libraryFolderOf(capturing?: Frame, entry?: Frame): string | undefined {
  if (!capturing || !CAPTURING_FILE.test(capturing.file)) return undefined;
  const folder = capturing.file.replace(CAPTURING_FILE, '');
  // The user's bundle may be called inspect.js too, but then both frames are in that one file.
  const isApart = !entry || (entry.file !== capturing.file && entry.file.startsWith(folder));
  return isApart ? folder : undefined;
}

/** V8 writes `at name (location)` or `at location`. Other engines write `name@location`. */
function parseFrame(line: string): Frame[] {
  const [, name = '', location = ''] =
    /^\s*at (.*?) \((.*)\)$/.exec(line) ??
    /^\s*at (async )?(.*)$/.exec(line) ??
    /^([^@]*)@(.*)$/.exec(line) ??
    [];
  if (!LINE_AND_COLUMN.test(location) || RUNTIME.test(location)) return [];
  return [{ name, location, file: location.replace(LINE_AND_COLUMN, '') }];
}
