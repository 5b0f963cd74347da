import type { Files } from './project.ts';

const body = (text: string) => `{
  /**
   * Adds a mark. Ask me@hook.example, and mind the \`@hook\` tag.
   * @hook title 5
   */
  mark(title) { return title + '${text}'; }

  hint() { return '/** @hook title */'; }
}`;

/** The same subscriber as people save it. Each adds a `!` to the filter `title`, once. */
export const SPELLINGS: Record<string, Files> = {
  clean: { 'a.js': `export class Mark ${body('!')}` },
  'a byte order mark and CRLF': {
    'a.js': `\uFEFFexport class Mark ${body('!')}`.replaceAll('\n', '\r\n'),
  },
  tabs: {
    'a.js': `export class Mark ${body('!')}`
      .replaceAll('  ', '\t')
      .replace('@hook title 5', '@hook\ttitle\t5'),
  },
  'one line': {
    'a.js': `export class Mark { /** @hook: title @priority: 5 */ mark(t) { return t + '!'; } }`,
  },
  'spaces, accents and quotes in the path': {
    "mes modules/l'été #1 100%.js": `export class Mark ${body('!')}`,
  },
  'a default export': { 'a.js': `export default class Mark ${body('!')}` },
  'an anonymous default export': { 'mark.js': `export default class ${body('!')}` },
  'a renamed export': {
    'a.js': `const Mark = class ${body('!')}; export { Mark as 'a mark', Mark as other };`,
  },
  'module.exports': { 'a.cjs': `module.exports = class Mark ${body('!')}; return;` },
  'an object of exports': {
    'a.cjs': `class Mark ${body('!')}\nmodule.exports = { none: null, Mark };`,
  },
  'compiled CommonJS': {
    'a.cjs': `exports.__esModule = true; class Mark ${body('!')}\nexports.other = exports.default = Mark;`,
  },
  'exports that no reading can follow': {
    'a.cjs': `class Mark ${body('!')}\nObject.assign(exports, { Mark });`,
  },
  'an index file': {
    'index.js': `export * from './mark.js'; export { Mark as default } from './mark.js';`,
    'mark.js': `export class Mark ${body('!')}`,
  },
  'odd exports beside it': {
    'a.js': `export const a = null, b = 1, c = Object.create(null), d = () => {}; export class Idle {} export class Mark ${body('!')}`,
    'b.cjs': 'module.exports = null;',
    'c.js': '',
  },
  'a base class in the same file': {
    'a.js': `class Base ${body('?')}\nexport class Mark extends Base { mark(t) { return t + '!'; } }`,
  },
  'a base class in another file': {
    'a.js': `import { Mark as Base } from './z.js'; export class Mark extends Base ${body('!')}`,
    'z.js': `export class Mark ${body('?').replace('title 5', 'title 6')}`,
  },
  'a wrapped class': {
    'a.js': `const Mark = (() => class Mark ${body('!')})(); export default Object.freeze(Mark);`,
  },
  'a mixin from another file': {
    'a.js': `import { marking } from './mixin.js'; export class Mark extends marking(Object) {}`,
    'mixin.js': `export const marking = (Base) => class extends Base ${body('!')};`,
  },
  'a blank line under the docblock of a class': {
    'a.js': `/** @hook title 5 */\n\nexport class Mark { invoke(t) { return t + '!'; } }`,
  },
  'a comment line under the docblock of a class': {
    'a.js': `/** @hook title 5 */
      // eslint-disable-next-line { no-rule };
      /* and another */
      export class Mark { invoke(t) { return t + '!'; } }`,
  },
  'a second docblock under the first': {
    'a.js': `export class Mark { /** @hook title 5 */ /** @deprecated */ mark(t) { return t + '!'; } }`,
  },
  'a very long sum beside it': {
    'a.js': `export class Mark ${body('!')}\nexport const sum = () => x${'+x'.repeat(2000)};`,
  },
  "a mixin's class, exported as it is": {
    'a.js': `import { marking } from './mixin.js'; export const Mark = marking(Object);`,
    'mixin.js': `export const marking = (Base) => class extends Base ${body('!')};`,
  },
  'ES5 and a map': {
    'a.cjs': `function Mark() {}
      Mark.getFilters = function () { return { title: ['mark', 5] }; };
      Mark.prototype.mark = function (t) { return t + '!'; };
      exports.Mark = Mark;`,
  },
  'ES5 and only static methods': {
    'a.js': `export function Mark() {}
      Mark.filters = { title: ['mark', 5] };
      Mark.mark = function (t) { return t + '!'; };`,
  },
  'ES5 and a decorator': {
    'a.js': `import { Filter } from 'hookwright';
      export function Mark() {}
      Mark.prototype.mark = function (t) { return t + '!'; };
      Filter('title', 5)(Mark.prototype, 'mark', Object.getOwnPropertyDescriptor(Mark.prototype, 'mark'));`,
  },
  'ES5 and util.inherits': {
    'a.cjs': `function Base() {}
      Base.prototype.mark = function (t) { return t + '!'; };
      function Mark() {}
      Base.filters = Mark.filters = { title: ['mark', 5] };
      require('node:util').inherits(Mark, Base);
      module.exports = { Base, Mark };`,
  },
  'TypeScript and a static name': {
    'a.ts': `export class Mark ${body('!').replace('{', "{ static readonly name = 'marks';")}`,
  },
  'TypeScript and hidden namesakes in two files': {
    'a.ts': `class Base { mark(t: string) { return t + '?'; } }\nexport class Idle extends Base {}`,
    'b.ts': `class Base ${body('!')}\nexport class Mark extends Base {}`,
  },
  'TypeScript with an abstract class and a mixin': {
    'a.ts': `import { marking } from './mixin.ts';
      export abstract class Unused { static actions = { init: 'boot' }; abstract boot(): void; }
      export default class extends marking(Object) {}`,
    'mixin.ts': `export const marking = (Base: any) => class extends Base ${body('!')};`,
  },
  TypeScript: {
    'a.ts': `enum Unused {}\nclass Mark ${body('!').replace('(title)', '(title: string): string')}\nexport default Mark satisfies object;`,
  },
};

/** A module with a class that adds its own name to the filter `title`. */
export const marking = (name: string) =>
  `export class ${name} { filter__title(title) { return title + '${name}'; } }`;

/** Three plugins whose `before` and `after` turn their order round: they add `cba` to the title. */
export const REORDERED: Files = Object.fromEntries(
  Object.entries({ a: "after: ['b', \"it's absent\"]", b: "id: 'b'", c: "before: 'b'" }).map(
    ([name, option]) => [
      `plugins/${name}.js`,
      `export class Mark {
        static filters = { title: { method: 'mark', ${option} } };
        mark(title) { return title + '${name}'; }
      }`,
    ],
  ),
);

/** The plugins for which earlier releases wrote the files in `spec/cli/stored`. */
export const STORED_PLUGINS = {
  'plugins/a.js': `(globalThis.loaded ??= []).push('a');
    export class A { static filters = { title: { method: 'mark', id: 'a' } }; mark(title) { return title + 'a'; } }`,
  'plugins/b.cjs': `(globalThis.loaded ??= []).push('b');
    exports.B = class { /** @hook it's"odd" */ static mark(text, more) { return text + more; } };`,
  'plugins/c.js': `import { Filter, Shortcode } from 'hookwright';
    export class C {
      filter__title(title) { return title + 'c'; }
      decorated(title) { return title + 'd'; }
      /** @hook title 30 */
      tagged(title) { return title + 't'; }
      year() { return '2000'; }
    }
    const decorate = (decorator, name) => decorator(C.prototype, name, Object.getOwnPropertyDescriptor(C.prototype, name));
    decorate(Filter('title', 20), 'decorated');
    decorate(Shortcode('year'), 'year');`,
};
