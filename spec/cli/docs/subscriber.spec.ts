import { expect } from 'chai';
import { Project } from '../../support/project.ts';

/** Each hook's definition, and how many of five arguments its subscriber should get. */
const HOOKS: Record<string, [definition: string, count: number]> = {
  none: ['defineAction<[]>()', 0],
  one: ['defineFilter<[title: string]>()', 1],
  three: ['defineAsyncFilter<[text: string, id: number, tags: string[] | null]>()', 3],
  unlabelled: ['defineFilter<[string, number?]>()', 2],
  optional: ['defineFilter<[value?: string, render?: () => void]>()', 2],
  rest: ['defineAction<[id: number, ...tags: string[]]>()', 5],
  only_rest: ['defineFilter<[...pages: Page[]]>()', 5],
  rest_first: ['defineAction<[...tags: string[], last: number]>()', 5],
  odd_labels: ['defineFilter<[eval: string, id: number, id: number, größe: number]>()', 4],
  own_types: ['defineAsyncFilter<[order: Order, secret: Secret, mode: typeof MODE]>()', 3],
  imported_types: ["defineAction<[page: Page, pages: import('./page.js').Page[]]>()", 2],
  commented: ['defineAction<[\n// Its id.\nid /* here */ : number,\n{\n  a: 1; // One\n}]>()', 2],
  named_list: ['defineFilter<Pair>()', 5],
  spread_list: ['defineAction<[id: number, ...Pair]>()', 5],
  untyped: ['defineFilter()', 5],
  'option_*': ['defineFilter<[page: Page]>()', 1],
  option_count: ['defineFilter<[count: number, page: Page]>()', 2],
  'it\'s a "name" \\ `${x}` </script>\n': ['defineAction<[page: Page]>()', 1],
  ['__proto__']: ['defineAction<[id: number]>()', 1],
  constructor: ['defineAction<[id: number]>()', 1],
  '404': ['defineAction<[page: Page]>()', 1],
  '/': ['defineAction<[id: number]>()', 1],
  保存: ['defineAction<[id: number]>()', 1],
};

const FILES = {
  'src/page.ts': 'export interface Page { url: string }',
  'src/hooks.ts': `
    import { defineAction, defineAsyncFilter, defineFilter, defineHooks } from 'hookwright';
    import type { Page } from './page.js';
    export interface Order { id: number }
    interface Secret { key: string }
    type Pair = [left: string, right: number];
    const MODE = 'live';
    export default defineHooks({
      ${Object.entries(HOOKS)
        .map(([name, [definition]]) => `[${JSON.stringify(name)}]: ${definition},`)
        .join('\n')}
    });`,
};

/** Adds each subscriber to a strict API, fires its hook, and prints what the method got and gave. */
const FIRE = `
  import { EventManager, PluginAPI } from 'hookwright';
  import hooks from './src/hooks.js';
  const calls = [];
  for (const [index, [name, { kind }]] of Object.entries(hooks).entries()) {
    const [Class] = Object.values(await import('./docs/subscriber-' + index + '.js'));
    const method = kind === 'action' ? 'handle' : 'filter';
    const subscriber = new Class();
    const api = new PluginAPI({ hooks, strict: true });
    new EventManager(api).addSubscriber(subscriber);
    const call = { name };
    subscriber[method] = (...args) => {
      call.count = args.length;
      return Class.prototype[method](...args);
    };
    const fire = kind === 'action' ? 'doActionAsync' : 'applyFiltersAsync';
    call.result = await api[fire](name.replace('*', 'example'), 'value', 2, 3, 4, 5);
    calls.push(call);
  }
  console.log(JSON.stringify(calls));`;

describe('the subscribers that hookwright docs offers', () => {
  let subscribers: string[];
  let calls: { name: string; count: number; result?: string }[];

  before('they compile beside the page, under strict options', () => {
    const project = new Project(FILES);
    const { stderr } = project.hookwright('docs', 'src/hooks.ts', '--out', 'docs/HOOKS.md');
    if (stderr) throw new Error(stderr);
    subscribers = project.read('docs/HOOKS.md').match(/(?<=^```ts\n).*?(?=^```$)/gms)!;
    for (const [index, code] of subscribers.entries()) {
      project.write({ [`docs/subscriber-${index}.ts`]: code });
    }
    project.compile({
      noUnusedParameters: true,
      noUncheckedIndexedAccess: true,
      verbatimModuleSyntax: true,
    });
    calls = project.evaluate(FIRE);
  });

  it('need nothing from the host if the types are plain', () => {
    expect(subscribers).to.include(`import type { FilterMap } from 'hookwright';

export class OnThree {
  static getFilters(): FilterMap<OnThree> {
    return { three: ['filter', 10, 3] };
  }

  filter(text: string, _id: number, _tags: string[] | null) {
    return text;
  }
}
`);
  });

  for (const [name, [definition, count]] of Object.entries(HOOKS)) {
    it(`take the arguments of ${JSON.stringify(name)}, and change no value`, () => {
      const unchanged = definition.startsWith('defineAction') ? {} : { result: 'value' };
      expect(calls).to.deep.include({ name, count, ...unchanged });
    });
  }
});
