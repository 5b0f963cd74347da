import { expect } from 'chai';
import { Project, STRICT, TSC } from '../support/project.ts';

/** So many methods with these parameters and body, named `prefix0`, `prefix1` and so on. */
function methods(count: number, prefix: string, rest: string) {
  return Array.from({ length: count }, (_, index) => `${prefix}${index}${rest}`).join('\n');
}

const SUBSCRIBERS = `
  import { defineFilter, defineHooks } from 'hookwright';
  import type { ActionMap, FilterMap, HooksOf } from 'hookwright';

  interface Hooks {
    actions: { init: []; save_post: [id: number, title: string] };
    filters: { title: [title: string, id: number] };
    asyncFilters: { stock: [count: number] };
  }

  const definitions = defineHooks({
    title: defineFilter<[title: string, id: number]>(),
    'option_*': defineFilter<[value: string]>(),
  });
  type Derived = HooksOf<typeof definitions>;

  class Titles {
    trim(title: string) { return title; }
    shout(title: string, id: number) { return title + id; }
    measure(title: string) { return title.length; }
    async translate(title: string) { return title; }
    halve(size: number) { return String(size / 2); }
  }

  class Lonely {
    shout(title: string, id: number) { return title + id; }
  }

  class Hidden {
    static trim(title: string) { return title; }
    protected shout(title: string) { return title; }
  }

  class Posts {
    record(id: number, title: string) {}
    clear(id: number) {}
  }

  class Large extends Titles {
    ${methods(40, 'fittingMethod', '(title: string) { return title; }')}
    ${methods(40, 'helperWithoutResult', '() {}')}
  }

  class Uniform {
    ${methods(60, 'decorateTheTitle', '(title: string, id: number) { return title; }')}
  }
`;

/** Each test's map is one line of one program, since starting tsc is what takes the time. */
const maps: string[] = [];
let output: string[];

/** Tests that the first line of tsc's error about this map has all of these parts. */
function itExplains(behaviour: string, type: string, map: string, parts: string[]) {
  const line = maps.push(`export const map${maps.length}: ${type} = ${map};`);
  it(behaviour, () => {
    const firstLine = output.find((each) => each.startsWith(`main.ts(${line},`));
    for (const part of parts) expect(firstLine).to.include(part);
  });
}

describe("tsc's error about a wrong map", () => {
  before(() => {
    const project = new Project({
      'main.ts': [...maps, SUBSCRIBERS].join('\n'),
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...STRICT, noEmit: true } }),
    });
    output = project.spawn(process.execPath, TSC, '--pretty', 'false').stdout.split('\n');
  });

  const TITLES = 'FilterMap<Titles, Hooks>';
  const REASONS = {
    shout: 'shout needs acceptedArgs: 2',
    measure: 'measure has the wrong return type',
    translate: 'translate is async on a synchronous filter',
    halve: 'halve has a wrong parameter type',
    tirm: 'why: "a name not listed here is not a public method',
  };

  for (const [method, reason] of Object.entries(REASONS)) {
    describe(`says "${reason}"`, () => {
      const forms = {
        'a name': `'${method}'`,
        'a tuple': `['${method}', 20]`,
        'a tuple with acceptedArgs': `['${method}', 20, 1]`,
        'an object': `{ method: '${method}', priority: 20 }`,
        'an object with acceptedArgs': `{ method: '${method}', acceptedArgs: 1 }`,
        'a list of tuples': `[['trim'], ['${method}']]`,
        'a list of objects': `[{ method: 'trim' }, { method: '${method}' }]`,
      };
      const parts = [`"${method}"`, reason];
      for (const [form, value] of Object.entries(forms)) {
        itExplains(`for ${form}`, TITLES, `{ title: ${value} }`, parts);
      }
      const map = `{ title: '${method}' }`;
      itExplains('with a derived hook map', 'FilterMap<Titles, Derived>', map, parts);
    });
  }

  itExplains('covers actions', 'ActionMap<Posts, Hooks>', "{ save_post: 'record' }", [
    'record needs acceptedArgs: 2',
  ]);
  itExplains('covers a pattern', 'FilterMap<Titles, Derived>', "{ option_name: 'translate' }", [
    REASONS.translate,
  ]);
  itExplains('names a method where none fits', 'FilterMap<Lonely, Hooks>', "{ title: 'shout' }", [
    `Type '"shout"' is not assignable`,
    REASONS.shout,
  ]);
  itExplains('says which methods do not count', 'FilterMap<Hidden, Hooks>', "{ title: 'trim' }", [
    'the class has no public method; a private, protected or static one does not count',
  ]);
  itExplains("shows the hook's signature", 'FilterMap<Lonely, Hooks>', "{ title: 'shout' }", [
    '(title: string, id: number) => string',
  ]);
  itExplains('suggests a name for a misspelt one', 'ActionMap<Posts>', "{ init: 'claer' }", [
    `Did you mean '"clear"'?`,
  ]);
  itExplains('gives the count when 0 is too few', TITLES, "{ title: ['trim', 10, 0] }", [
    'trim fits with acceptedArgs: 1',
  ]);
  itExplains(
    'does not suggest acceptedArgs where the hook has too few arguments',
    'ActionMap<Pick<Posts, "clear">, Hooks>',
    "{ init: 'clear' }",
    ['clear has more parameters than the hook has arguments'],
  );
  itExplains(
    'does not blame async on an async filter',
    'FilterMap<Pick<Titles, "translate">, Hooks>',
    "{ stock: 'translate' }",
    ['translate has the wrong return type'],
  );

  describe('for a class with many methods', () => {
    const LARGE = 'FilterMap<Large, Hooks>';
    for (const method of ['shout', 'translate', 'halve'] as const) {
      itExplains(`still says "${REASONS[method]}"`, LARGE, `{ title: '${method}' }`, [
        REASONS[method],
      ]);
    }
    itExplains('gives the commonest reason without a list', LARGE, "{ title: 'measure' }", [
      `Type '"measure"' is not assignable`,
      'a name not listed here is not a public method, or has the wrong return type',
    ]);
    itExplains(
      'gives the count that all of them need',
      'FilterMap<Uniform, Hooks>',
      "{ title: ['decorateTheTitle30', 5] }",
      [
        '"decorateTheTitle30"',
        'a name not listed here is not a public method, or needs acceptedArgs: 2',
      ],
    );
  });
});
