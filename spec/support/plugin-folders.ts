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
  'a header that mentions the tag': {
    'a.js': `/** @hook init */\n\nexport class Mark ${body('!')}`,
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
