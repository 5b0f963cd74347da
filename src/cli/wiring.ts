import { relative, sep } from 'node:path';
import type { DeclarationInit } from '../declarations/declaration.ts';
import { identifier, literal } from '../declarations/literal.ts';
import { compiledName, isTypeScript } from '../discovery/typescript.ts';
import { toClassName } from './class-name.ts';
import type { Surveyed } from './survey.ts';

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
  /** For each subscriber, the cells that come before its records, and those. */
  rows: [cells: string, declarations: DeclarationInit[]][];
  cellTypes: string;
  /** The loop that adds them. */
  loop: string[];
}

/** The lines of `wire`. Its own names begin with `$`, to keep clear of code around the markers. */
export function writeWiring(subscribers: Surveyed[], target: Target): string[] {
  const { head, rows, cellTypes, loop } = (target.isLazy ? lazyParts : eagerParts)(
    subscribers,
    target,
  );
  const typed = (text: string): string => (target.isTyped ? text : '');
  return [
    '// Written by `hookwright generate`, which replaces all up to the end marker.',
    ...(target.isTyped ? ["import type * as $hookwright from 'hookwright';"] : []),
    ...head,
    '',
    `const $subscribers${typed(`: [${cellTypes}, $hookwright.DeclarationInit[]][]`)} = [`,
    ...rows.flatMap(([cells, declarations]) =>
      declarations.length
        ? [
            `  [${cells}, [`,
            ...declarations.map((each) => `    ${writeDeclaration(each)},`),
            '  ]],',
          ]
        : [`  [${cells}, []],`],
    ),
    '];',
    '',
    '/** Adds all of the subscribers, or none. Returns a function that removes them. */',
    `export function wire(eventManager${typed(': $hookwright.EventManager<$hookwright.HookEngine>')})${typed(': () => void')} {`,
    `  const undos${typed(': (() => void)[]')} = [];`,
    '  const unwire = () => undos.forEach((undo) => undo());',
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

function eagerParts(subscribers: Surveyed[], target: Target): Parts {
  const head: string[] = [];
  const taken = new Set<string>();
  const rows = subscribers.map(
    ({ className, file, exportName: name, isImportable, docblocks }): Parts['rows'][number] => {
      const base = `$${toClassName(className)}`;
      let local = base;
      for (let count = 2; taken.has(local); count++) local = `${base}_${count}`;
      taken.add(local);

      // A specifier is a URL, in which these would mean something else.
      const specifier = literal(pathTo(file, target).replace(/[%#?\\\t\n\r]/g, encodeURIComponent));
      if (target.isTyped && !isTypeScript(file))
        head.push('// @ts-ignore: JavaScript may have no types.');
      if (!isImportable || name === 'default') head.push(`import ${local} from ${specifier};`);
      else
        head.push(
          `import { ${isIdentifier(name!) ? name : literal(name)} as ${local} } from ${specifier};`,
        );
      if (isImportable) return [local, docblocks];
      // Of compiled CommonJS, Node's default import is the whole module, and a compiler's its default.
      return [
        name === 'default' ? `Object(${local}).default ?? ${local}` : local + access(name),
        docblocks,
      ];
    },
  );
  const loop = [
    'for (const [Class, declarations] of $subscribers) {',
    '  if (eventManager.hasSubscriber(Class)) continue;',
    '  undos.push(eventManager.addSubscriber(Class, { declarations }));',
    '}',
  ];
  return { head, rows, cellTypes: 'object', loop };
}

function lazyParts(subscribers: Surveyed[], target: Target): Parts {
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
  const rows = subscribers.map(
    ({ ownName, className, file, exportName: name, declarations }): Parts['rows'][number] => [
      `${literal(ownName)}, function ${toClassName(className)}() { return $require(${literal(pathTo(file, target))})${access(name)}; }`,
      declarations,
    ],
  );
  const loop = [
    'const added = new Set(eventManager.getSubscribers());',
    "const names = new Set([...added].map((each) => (typeof each === 'function' ? each : each.constructor)?.name));",
    'for (const [name, load, declarations] of $subscribers) {',
    '  // To know whether a class was added by hand it must be loaded, so only a namesake is.',
    '  if (added.has(load) || (names.has(name) && eventManager.hasSubscriber(load()))) continue;',
    '  undos.push(eventManager.addLazySubscriber(load, declarations));',
    '}',
  ];
  const cellTypes = "string, Parameters<$hookwright.EventManager['addLazySubscriber']>[0]";
  // Without a subscriber, a strict compiler would find `$require` unused.
  return { head: rows.length ? head : [], rows, cellTypes, loop };
}

/** TypeScript imports a file by the name that it has once compiled, and `require` needs that too. */
function pathTo(file: string, { folder, isTyped, isLazy }: Target): string {
  const path = relative(folder, isTyped || isLazy ? compiledName(file) : file).replaceAll(sep, '/');
  return path.startsWith('../') ? path : `./${path}`;
}

function writeDeclaration({ isStatic, ...declaration }: DeclarationInit): string {
  return literal({ ...declaration, isStatic: isStatic || undefined });
}

function isIdentifier(name: string): boolean {
  return identifier(name, '_') === name;
}

function access(name: string | undefined): string {
  if (name === undefined) return '';
  return isIdentifier(name) ? `.${name}` : `[${literal(name)}]`;
}
