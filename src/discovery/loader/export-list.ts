// Reads the imports and exports of an ES module that esbuild has written, which always look alike.

/** esbuild ends a module with one list of all its exports, each on a line: `a` or `a as b`. */
const EXPORT_LIST = /(?<=^export \{\n)[^{}]*(?=\n\};$)/gm;
const NAMED_IMPORTS = /^import (?:\S+, )?\{([^{}]*)\} from (".*?")/gm;
const EXPORT_ALL = /^export \* from (".*?")/gm;

export interface ExportItem {
  /** As the list has it. */
  text: string;
  name: string;
  /** Where it comes from, if it is a named import that is passed on. */
  origin: { specifier: string; name: string } | undefined;
}

export interface ExportList {
  items: ExportItem[];
  start: number;
  end: number;
}

export function readExportList(code: string): ExportList {
  const list = [...code.matchAll(EXPORT_LIST)].at(-1);
  if (!list) return { items: [], start: 0, end: 0 };

  const origins = new Map<string, ExportItem['origin']>();
  for (const [, names, specifier] of code.matchAll(NAMED_IMPORTS)) {
    for (const { before, after } of splitList(names!)) {
      origins.set(after, { specifier: unquote(specifier!), name: before });
    }
  }
  const items = splitList(list[0]).map(({ text, before, after }) => ({
    text,
    name: after,
    origin: origins.get(before),
  }));
  return { items, start: list.index, end: list.index + list[0].length };
}

/** The specifiers of its `export *` statements. */
export function readExportAll(code: string): string[] {
  return Array.from(code.matchAll(EXPORT_ALL), ([, specifier]) => unquote(specifier!));
}

/** Each item, with the names before and after its `as`. */
function splitList(list: string): { text: string; before: string; after: string }[] {
  return list.split(/,\s/).map((item) => {
    const text = item.trim();
    const [before = '', after = before] = text.split(' as ');
    return { text, before, after };
  });
}

/** Unlike JSON, esbuild writes `é` as `\xE9`. */
function unquote(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\x(\w{2})|\\u(\w{4})|\\u\{(\w+)\}/g, (_escape, byte, unit, point) =>
      String.fromCodePoint(parseInt(byte ?? unit ?? point, 16)),
    );
}
