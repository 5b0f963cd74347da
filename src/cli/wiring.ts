import type { DeclarationInit } from '../declarations/declaration.ts';
import { identifierName, literal } from '../declarations/literal.ts';
import { compiledName } from '../discovery/file-kinds.ts';
import { toClassName } from './class-name.ts';
import { importPath } from './files.ts';
import type { SubscriberInfo } from './scan-in-child.ts';

interface Target {
  /** Where the wiring file is. */
  folder: string;
  isTyped: boolean;
  isLazy: boolean;
  /** Whether tsc would compile it to CommonJS. */
  isCommonJS: boolean;
}

/** What differs between eager and lazy wiring. */
interface Parts {
  head: string[];
  rows: string[];
  cellTypes: string;
  /** The loop that adds them. */
  loop: string[];
}

/** The lines of `wire`. Its own names begin with `$`, to keep clear of code around the markers. */
export function writeWiring(subscribers: SubscriberInfo[], target: Target): string[] {
  const writeParts = target.isLazy ? lazyParts : eagerParts;
  const { head, rows, cellTypes, loop } = writeParts(subscribers, target);
  const typed = (text: string): string => (target.isTyped ? text : '');
  return [
    '// Written by `hookwright generate`, which replaces all up to the end marker.',
    ...(target.isTyped ? ["import type * as $hookwright from 'hookwright';"] : []),
    ...head,
    '',
    `const $subscribers${typed(`: [${cellTypes}, $hookwright.DeclarationInit[]][]`)} = [`,
    ...rows,
    '];',
    '',
    '/** Adds all of the subscribers, or none. Returns a function that removes them. */',
    `export function wire(eventManager${typed(': $hookwright.EventManager<$hookwright.HookEngine>')})${typed(': () => void')} {`,
    `  const undos${typed(': (() => void)[]')} = [];`,
    '  const unwire = () => undos.forEach((undo) => undo());',
    '  // A class that was added by hand lacks the hooks that only its docblocks declare.',
    `  const addTags = (Class${typed(': object')}, all${typed(': $hookwright.DeclarationInit[]')}) => {`,
    "    const declarations = all.filter(({ kind }) => kind === 'hook');",
    '    const only = declarations.map(({ method }) => method);',
    '    for (const each of only.length ? eventManager.getSubscribers() : []) {',
    '      if (each !== Class && each.constructor !== Class) continue;',
    '      undos.push(eventManager.addSubscriber(each, { declarations, only }));',
    '    }',
    '  };',
    '  try {',
    ...loop.map((line) => `    ${line}`),
    '  } catch (error) {',
    '    unwire();',
    '    throw error;',
    '  }',
    '  return unwire;',
    '}',
  ];
}

function eagerParts(subscribers: SubscriberInfo[], target: Target): Parts {
  const head: string[] = [];
  const rows: string[] = [];
  const variables = new Set<string>();
  for (const subscriber of subscribers) {
    const name = `$${toClassName(subscriber.className)}`;
    let variable = name;
    for (let count = 2; variables.has(variable); count++) variable = `${name}_${count}`;
    variables.add(variable);
    const { file, hasTypes } = subscriber;
    const canBeChecked = hasTypes && specifierOf(file, target) === pathTo(file, target);
    if (target.isTyped && !canBeChecked) head.push('// @ts-ignore: tsc cannot follow this import.');
    head.push(writeImport(subscriber, variable, target));
    rows.push(...writeRow(writeClass(subscriber, variable), subscriber.docblocks));
  }
  const loop = [
    'for (const [Class, declarations] of $subscribers) {',
    '  if (eventManager.hasSubscriber(Class)) addTags(Class, declarations);',
    '  else undos.push(eventManager.addSubscriber(Class, { declarations }));',
    '}',
  ];
  return { head, rows, cellTypes: 'object', loop };
}

/** An ES module's specifier is a URL, in which some characters would mean something else. */
function specifierOf(file: string, target: Target): string {
  const path = pathTo(file, target);
  const isRequired = target.isTyped && target.isCommonJS;
  return isRequired ? path : path.replace(/[%#?\\\t\n\r]/g, encodeURIComponent);
}

function writeImport(
  { file, exportName = 'default', isImportable }: SubscriberInfo,
  variable: string,
  target: Target,
): string {
  const specifier = literal(specifierOf(file, target));
  if (!isImportable || exportName === 'default') return `import ${variable} from ${specifier};`;
  const imported = isIdentifierName(exportName) ? exportName : literal(exportName);
  return `import { ${imported} as ${variable} } from ${specifier};`;
}

/** The expression that leads from what `writeImport` imported to the class. */
function writeClass({ exportName, isImportable }: SubscriberInfo, variable: string): string {
  if (isImportable) return variable;
  // Of compiled CommonJS, Node's default import is the whole module, and a compiler's its default.
  if (exportName === 'default') return `Object(${variable}).default ?? ${variable}`;
  return variable + writeAccess(exportName);
}

function lazyParts(subscribers: SubscriberInfo[], target: Target): Parts {
  const ignore = target.isTyped ? ["// @ts-ignore: Node's types may not be installed."] : [];
  const head =
    target.isTyped && target.isCommonJS
      ? [...ignore, 'const $require = require;']
      : [
          ...ignore,
          "import { createRequire as $createRequire } from 'node:module';",
          '',
          'const $require = $createRequire(import.meta.url);',
        ];
  // Until a class is loaded, messages and the inspector call it by its loader's name.
  const rows = subscribers.flatMap(({ ownName, className, file, exportName, declarations }) => {
    const load = `$require(${literal(pathTo(file, target))})${writeAccess(exportName)}`;
    const cells = `${literal(ownName)}, function ${toClassName(className)}() { return ${load}; }`;
    return writeRow(cells, declarations);
  });
  const loop = [
    'const added = new Set(eventManager.getSubscribers());',
    "const names = new Set([...added].map((each) => (typeof each === 'function' ? each : each.constructor)?.name));",
    'for (const [name, load, declarations] of $subscribers) {',
    '  // To know whether a class was added by hand it must be loaded, so only a namesake is.',
    '  if (added.has(load)) continue;',
    '  if (names.has(name) && eventManager.hasSubscriber(load())) addTags(load(), declarations);',
    '  else undos.push(eventManager.addLazySubscriber(load, declarations));',
    '}',
  ];
  const cellTypes = "string, Parameters<$hookwright.EventManager['addLazySubscriber']>[0]";
  // Without a subscriber, a strict compiler would find `$require` unused.
  return { head: rows.length ? head : [], rows, cellTypes, loop };
}

/**
 * TypeScript imports a file by the name that it has once compiled, and `require` needs that too.
 */
function pathTo(file: string, { folder, isTyped, isLazy }: Target): string {
  return importPath(folder, isTyped || isLazy ? compiledName(file) : file);
}

/** One subscriber in the table. `cells` is the source text of what comes before its declarations. */
function writeRow(cells: string, declarations: DeclarationInit[]): string[] {
  const lines = declarations.map(
    ({ isStatic, ...others }) => `    ${literal({ ...others, isStatic: isStatic || undefined })},`,
  );
  return lines.length ? [`  [${cells}, [`, ...lines, '  ]],'] : [`  [${cells}, []],`];
}

function isIdentifierName(name: string): boolean {
  return name !== '' && identifierName(name) === name;
}

function writeAccess(name: string | undefined): string {
  if (name === undefined) return '';
  return isIdentifierName(name) ? `.${name}` : `[${literal(name)}]`;
}
