// Reads the imports and exports of an ES module that esbuild has written, which always look alike.

/** esbuild ends a module with one list of all its exports, each on a line: `a` or `a as b`. */
export const EXPORT_LIST = /(?<=^export \{\n)[^{}]*(?=\n\};$)(?![^]*^export \{$)/m;
const NAMED_IMPORTS = /^import (?:\S+, )?\{([^{}]*)\} from "(.*?)"/gm;
const EXPORT_ALL = /^export \* from "(.*?)"/gm;

export interface ExportItem {
  /** What the module itself calls it. */
  local: string;
  name: string;
  /** Where it comes from, if it is a named import that is passed on. */
  origin: { specifier: string; name: string } | undefined;
}

export function readExportList(code: string): ExportItem[] {
  const origins = new Map<string, ExportItem['origin']>();
  for (const [, names, specifier] of code.matchAll(NAMED_IMPORTS)) {
    for (const [name, local = name] of splitList(names!)) {
      origins.set(local, { specifier: specifier!, name });
    }
  }
  const items = EXPORT_LIST.exec(code)?.flatMap(splitList) ?? [];
  return items.map(([local, name = local]) => ({ local, name, origin: origins.get(local) }));
}

/** The specifiers of its `export *` statements. */
export function readExportAll(code: string): string[] {
  return Array.from(code.matchAll(EXPORT_ALL), ([, specifier]) => specifier!);
}

/** Each item's name or, if it has an `as`, its two names. */
function splitList(list: string): [string, string?][] {
  return list.split(/,\s/).map((item) => item.trim().split(' as ') as [string, string?]);
}
