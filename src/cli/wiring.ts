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
}

/** What differs between eager and lazy wiring. */
interface Parts {
  head: string[];
  /** For each subscriber, what to add and the records to add it with. */
  rows: [subject: string, declarations: DeclarationInit[]][];
  subjectType: string;
  add: string[];
}

/** The lines of `wire`. Its own names begin with `$`, to keep clear of code around the markers. */
export function writeWiring(subscribers: Surveyed[], target: Target): string[] {
  const { head, rows, subjectType, add } = (target.isLazy ? lazyParts : eagerParts)(
    subscribers,
    target,
  );
  const typed = (text: string): string => (target.isTyped ? text : '');
  return [
    '// Written by `hookwright generate`, which replaces all up to the end marker.',
    ...(target.isTyped ? ["import type * as $hookwright from 'hookwright';"] : []),
    ...head,
    '',
    `const $subscribers${typed(`: [${subjectType}, $hookwright.DeclarationInit[]][]`)} = [`,
    ...rows.flatMap(([subject, declarations]) =>
      declarations.length
        ? [
            `  [${subject}, [`,
            ...declarations.map((each) => `    ${writeDeclaration(each)},`),
            '  ]],',
          ]
        : [`  [${subject}, []],`],
    ),
    '];',
    '',
    '/** Adds all of the subscribers, or none. Returns a function that removes them. */',
    `export function wire(eventManager${typed(': $hookwright.EventManager<$hookwright.HookEngine>')})${typed(': () => void')} {`,
    `  const undos${typed(': (() => void)[]')} = [];`,
    '  const unwire = () => undos.forEach((undo) => undo());',
    '  try {',
    '    for (const [subscriber, declarations] of $subscribers) {',
    ...add.map((line) => `      ${line}`),
    '    }',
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
    ({ className, file, name, isCommonJS, docblocks }): Parts['rows'][number] => {
      const base = `$${toClassName(className)}`;
      let local = base;
      for (let count = 2; taken.has(local); count++) local = `${base}_${count}`;
      taken.add(local);

      // A specifier is a URL, in which these would mean something else.
      const specifier = literal(pathTo(file, target).replace(/[%#?\\\t\n\r]/g, encodeURIComponent));
      if (target.isTyped && !isTypeScript(file))
        head.push('// @ts-ignore: JavaScript may have no types.');
      if (isCommonJS || name === 'default') head.push(`import ${local} from ${specifier};`);
      else
        head.push(
          `import { ${isIdentifier(name!) ? name : literal(name)} as ${local} } from ${specifier};`,
        );
      return [isCommonJS ? local + access(name) : local, docblocks];
    },
  );
  const add = [
    'if (eventManager.hasSubscriber(subscriber)) continue;',
    'undos.push(eventManager.addSubscriber(subscriber, { declarations }));',
  ];
  return { head, rows, subjectType: 'object', add };
}

function lazyParts(subscribers: Surveyed[], target: Target): Parts {
  const head = [
    ...(target.isTyped ? ["// @ts-ignore: Node's types may not be installed."] : []),
    "import { createRequire as $createRequire } from 'node:module';",
    '',
    'const $require = $createRequire(import.meta.url);',
  ];
  // Until a class is loaded, messages and the inspector call it by its loader's name.
  const rows = subscribers.map(({ className, file, name, declarations }): Parts['rows'][number] => [
    `function ${toClassName(className)}() { return $require(${literal(pathTo(file, target))})${access(name)}; }`,
    declarations,
  ]);
  const add = ['undos.push(eventManager.addLazySubscriber(subscriber, declarations));'];
  // Without a subscriber, a strict compiler would find `$require` unused.
  return {
    head: rows.length ? head : [],
    rows,
    subjectType: '() => new (...args: never[]) => object',
    add,
  };
}

/** TypeScript imports a file by the name that it has once compiled. */
function pathTo(file: string, { folder, isTyped }: Target): string {
  const path = relative(folder, isTyped ? compiledName(file) : file).replaceAll(sep, '/');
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
