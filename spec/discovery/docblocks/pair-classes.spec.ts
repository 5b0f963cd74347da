import { expect } from 'chai';
import { Project, type Files } from '../../support/project.ts';

const HOST = `import { EventManager } from 'hookwright';
  import { discover } from 'hookwright/node';
  const manager = new EventManager();
  const hooks = () => ['a', 'b'].flatMap((hook) =>
    manager.api.getCallbacks(hook).map(() => hook + ': ' + manager.api.applyFilters(hook, '')));
  console.log(JSON.stringify(await discover('plugins', manager).then(hooks, (error) => error.message)));`;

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
  'two mixins that look alike, on a class each': [
    {
      'plugins/mixins.ts': TWO_MIXINS,
      'plugins/index.ts': `export { OnB as Renamed } from './mixins.js';`,
      'plugins/post.ts': `import { Renamed } from './index.js'; import { OnA } from './mixins.js';
        export class First extends Renamed(Object) {}
        export class Second extends OnA(Object) {}`,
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
  'a mixin that renames its class': [
    {
      'plugins/post.ts': `const OnA = (Base: any) =>
          Object.defineProperty(class extends Base { ${on('a')} }, 'name', { value: 'Renamed' });
        export class Post extends OnA(Object) {}`,
    },
    ['a: A'],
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
  'a base class from outside, with a tagged namesake inside': [
    {
      'lib/handler.ts': 'export class Handler { run() {} }',
      'plugins/a.ts': `class Handler { ${on('a')} } export const make = () => new Handler();`,
      'plugins/b.ts': `import { Handler } from '../lib/handler.js'; export class Route extends Handler {}`,
    },
    [],
  ],
  'a base class from a package, with a tagged namesake inside': [
    {
      'node_modules/kit/index.js': 'exports.Handler = class Handler { run() {} };',
      'plugins/a.ts': `class Handler { ${on('a')} } export const make = () => new Handler();`,
      'plugins/b.ts': `import * as kit from 'kit/index.js'; export class Route extends kit.Handler {}`,
    },
    [],
  ],
  'a mixin from outside that looks like a tagged one inside': [
    {
      'lib/mixins.ts': mixin('OnA', 'run() {}'),
      'plugins/mixins.ts': mixin('OnA', on('a')),
      'plugins/post.ts': `import { OnA } from '../lib/mixins.js'; export class Post extends OnA(Object) {}`,
    },
    [],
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

const COMPILERS = { discovery: [], tsx: ['--import', 'tsx'] };

for (const [compiler, flags] of Object.entries(COMPILERS)) {
  describe(`@hook tags in TypeScript that ${compiler} compiles`, () => {
    const discoverIn = (files: Files) =>
      new Project(files, ['hookwright', 'tsx']).evaluate(HOST, ...flags);

    for (const [name, [files, callbacks]] of Object.entries(PROJECTS)) {
      it(`stay with their class, given ${name}`, () => {
        expect(discoverIn(files)).to.deep.equal(callbacks);
      });
    }

    it('are an error if a class may come from either of two with different tags', () => {
      const message = discoverIn({
        'plugins/post.ts': `${TWO_MIXINS} export class Post extends (Date.now() ? OnA : OnB)(Object) {}`,
      });
      expect(message).to.match(/post\.ts:\d: .* looks like the one at .*post\.ts:\d, .* "Post"/);
    });

    it('are an error if only one of those has tags', () => {
      const message = discoverIn({
        'plugins/post.ts': `${mixin('Plain', 'run() {}')} ${mixin('OnA', on('a'))}
          export class Post extends Plain(OnA(Object)) {}`,
      });
      expect(message).to.match(/post\.ts:2: .* Give the two classes different names/);
    });
  });
}
