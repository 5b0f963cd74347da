import { expect } from 'chai';
import { discoverEach, type Files } from '../../support/project.ts';

const CALLBACKS = `['a', 'b'].flatMap((hook) => api.getCallbacks(hook).map(() => hook + ': ' + api.applyFilters(hook, '')))`;

/** A method that is on a hook, and returns `result`. */
const on = (hook: string, result = hook.toUpperCase()) =>
  `/** @hook ${hook} */ run() { return '${result}'; }`;
const mixin = (name: string, body: string) =>
  `export const ${name} = (Base: any) => class extends Base { ${body} };\n`;
const TWO_MIXINS = mixin('OnA', on('a')) + mixin('OnB', on('b'));

/** Each project, and every callback that it has: its hook, and what it returns. */
const PROJECTS: Record<string, [Files, string[]]> = {
  'a mixin from another file, over a class without methods': [
    {
      'plugins/mixins.ts': mixin('OnA', on('a')),
      'plugins/post.ts': `import { OnA } from './mixins.js'; export class Post extends OnA(class {}) {}`,
    },
    ['a: A'],
  ],
  'a mixin over one without methods': [
    {
      'plugins/post.ts': `${mixin('Dated', 'date = 1;')} ${mixin('OnA', on('a'))}
        export class Post extends OnA(Dated(Object)) {}`,
    },
    ['a: A'],
  ],
  'two mixins that look alike, from two files': [
    {
      'plugins/a.ts': mixin('OnA', on('a')),
      'plugins/b.ts': mixin('OnB', on('b')),
      'plugins/first.ts': `import { OnA } from './a.js'; export class First extends OnA(Object) {}`,
      'plugins/second.ts': `import { OnB } from './b.js'; export class Second extends OnB(Object) {}`,
    },
    ['a: A', 'b: B'],
  ],
  'two mixins with the same methods and different names, on one class': [
    {
      'plugins/post.ts': `const OnA = (Base: any) => class A extends Base { ${on('a')} };
        const OnB = (Base: any) => class B extends Base { ${on('b')} };
        export class Post extends OnB(OnA(Object)) {}`,
    },
    ['b: B'],
  ],
  'a mixin that is imported through an alias': [
    {
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@kit": ["./plugins/mixins.ts"] } } }',
      'plugins/mixins.ts': mixin('OnA', on('a')),
      'plugins/post.ts': `import * as kit from '@kit'; export class Post extends kit.OnA(Object) {}`,
    },
    ['a: A'],
  ],
  'two wrapped classes that look alike, of which one names the type of the other': [
    {
      'plugins/a.ts': `import type B from './b.js'; const wrap = (Class: any) => Class;
        export default wrap(class { other?: typeof B; ${on('a')} });`,
      'plugins/b.ts': `const wrap = (Class: any) => Class; export default wrap(class { ${on('b')} });`,
    },
    ['a: A', 'b: B'],
  ],
  'a mixin that is used as a decorator': [
    {
      'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
      'plugins/post.ts': `${mixin('OnA', on('a'))}
        @OnA export class Post { /** @hook b */ own() { return 'B'; } }`,
    },
    ['a: A', 'b: B'],
  ],
  'a class whose constructor is wrapped': [
    {
      'plugins/a.ts': `function wrap(Original: any) {
          function Wrapper() { return new Original(); }
          Wrapper.prototype = Original.prototype;
          return Wrapper;
        }
        class Seo { ${on('a')} static filters = { b: 'mapped' }; mapped() { return 'B'; } }
        export default wrap(Seo);`,
    },
    ['a: A', 'b: B'],
  ],
  'a default export beside one that is passed on': [
    {
      'plugins/a.ts': `export { default as B } from './b.js'; export default class { ${on('a')} }`,
      'plugins/b.ts': `export default class { ${on('b')} }`,
    },
    ['a: A', 'b: B'],
  ],
  'a class beside a namesake that is passed on': [
    {
      'plugins/admin.ts': `export class Subscriber { ${on('a')} }`,
      'plugins/index.ts': `export { Subscriber as Admin } from './admin.js';
        export class Subscriber { ${on('b')} }`,
    },
    ['a: A', 'b: B'],
  ],
  'a base class outside the folder': [
    {
      'lib/base.ts': `export abstract class Base { ${on('a')} }`,
      'lib/index.ts': `export * from './base.js';`,
      'plugins/post.ts': `import { Base } from '../lib/index.js'; export class Post extends Base {}`,
    },
    ['a: A'],
  ],
  "a base class outside the folder that has its subclass's name": [
    {
      'lib/post.ts': `export class Post { ${on('a')} }`,
      'plugins/post.ts': `import { Post as Base } from '../lib/post.js'; export class Post extends Base {}`,
    },
    ['a: A'],
  ],
  'a grandparent outside the folder': [
    {
      'lib/root.ts': `export class Root { ${on('a')} }`,
      'lib/base.ts': `import { Root } from './root.js'; export class Base extends Root {}`,
      'plugins/post.ts': `import { Base } from '../lib/base.js'; export class Post extends Base {}`,
    },
    ['a: A'],
  ],
  'a base class from outside, with a tagged namesake inside': [
    {
      'lib/handler.ts': 'export class Handler { run() {} }',
      'plugins/a.ts': `export class Handler { ${on('a')} }`,
      'plugins/b.ts': `import { Handler } from '../lib/handler.js'; export class Route extends Handler {}`,
    },
    ['a: A'],
  ],
  'a base class from a package, with a tagged namesake inside': [
    {
      'node_modules/kit/index.js': 'exports.Handler = class Handler { run() {} };',
      'plugins/a.ts': `export class Handler { ${on('a')} }`,
      'plugins/b.ts': `import * as kit from 'kit/index.js'; import { Handler } from './a.js';
        export class Route extends kit.Handler { other = Handler; }`,
    },
    ['a: A'],
  ],
  'a mixin from outside that looks like a tagged one inside': [
    {
      'lib/mixins.ts': mixin('OnA', 'run() {}'),
      'plugins/mixins.ts': `${mixin('OnA', on('a'))} export class Page extends OnA(Object) {}`,
      'plugins/post.ts': `import { OnA } from '../lib/mixins.js'; export class Post extends OnA(Object) {}`,
    },
    ['a: A'],
  ],
  'two classes without names that CommonJS exports': [
    { 'plugins/a.cjs': `exports.A = class { ${on('a')} }; exports.B = class { ${on('b')} };` },
    ['a: A', 'b: B'],
  ],
  'a tagged class and a tagged default, by way of an index file that comes first': [
    {
      'plugins/a.ts': `export { default as One } from './one.js'; export { default as Two } from './two.js';`,
      'plugins/one.ts': `export default class { ${on('a')} }`,
      'plugins/two.ts': `export default class { ${on('b')} }`,
    },
    ['a: A', 'b: B'],
  ],
  'a base class that is exported inside an object': [
    {
      'plugins/a.ts': `class Base { ${on('a')} } export const bases = { Base };`,
      'plugins/b.ts': `import { bases } from './a.js'; export class Post extends bases.Base {}`,
    },
    ['a: A'],
  ],
  'a base class that gains a method later': [
    {
      'plugins/a.ts': `class Base { ${on('a')} } Object.assign(Base.prototype, { more() {} });
        export class Post extends Base {}`,
    },
    ['a: A'],
  ],
  'a static name, on a default export and on a base class': [
    {
      'plugins/a.ts': `class Seo { static readonly name = 'seo'; ${on('a')} } export default Seo;`,
      'plugins/b.ts': `class Base { static readonly name = 'base'; ${on('b')} } export class B extends Base {}`,
    },
    ['a: A', 'b: B'],
  ],
  'a class without a name that a function extends': [
    {
      'plugins/a.ts': `function logged(Base: any) { return class extends Base {}; }
        export default logged(class { ${on('a')} });`,
    },
    ['a: A'],
  ],
};

/** Each project, and its error. */
const REFUSED: Record<string, [Files, RegExp]> = {
  'two mixins that look alike': [
    { 'plugins/post.ts': `${TWO_MIXINS} export class Post extends OnA(Object) {}` },
    /post\.ts:1: .* looks like the one at .*post\.ts:2, .* Give the two classes different names/,
  ],
  'two such mixins of which only one has tags': [
    {
      'plugins/post.ts': `${mixin('Plain', 'run() {}')} ${mixin('OnA', on('a'))}
        export class Post extends Plain(OnA(Object)) {}`,
    },
    /post\.ts:1: .* Give the two classes different names/,
  ],
  'a class that is neither exported nor extended': [
    { 'plugins/a.ts': `\nclass Seo { ${on('a')} } export default new Seo();` },
    /a\.ts:2: this class has @hook tags, but no exported class/,
  ],
  'a mixin that no exported class uses': [
    { 'plugins/a.ts': mixin('OnA', on('a')) },
    /a\.ts:1: this class has @hook tags, but no exported class/,
  ],
  'a base class in a package': [
    {
      'node_modules/kit/index.cjs': `exports.Base = class Base { ${on('a')} };`,
      'plugins/a.js': `import kit from 'kit/index.cjs'; export class Post extends kit.Base {}`,
    },
    /a\.js: the class Base has @hook tags, but is in a package/,
  ],
};

const COMPILERS = { discovery: [], tsx: ['--import', 'tsx'] };

for (const [compiler, flags] of Object.entries(COMPILERS)) {
  describe(`@hook tags in TypeScript that ${compiler} compiles`, () => {
    const projects = Object.entries({ ...PROJECTS, ...REFUSED }).map(([name, [files]]) => [
      name,
      files,
    ]);
    const outcomeOf = discoverEach(Object.fromEntries(projects), CALLBACKS, ...flags);

    for (const [name, [, callbacks]] of Object.entries(PROJECTS)) {
      it(`stay with their class, given ${name}`, () => {
        expect(outcomeOf(name)).to.deep.equal(callbacks);
      });
    }

    for (const [name, [, message]] of Object.entries(REFUSED)) {
      it(`are an error, given ${name}`, () => {
        expect(outcomeOf(name)).to.match(message);
      });
    }
  });
}
