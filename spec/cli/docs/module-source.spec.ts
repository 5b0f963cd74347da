import { expect } from 'chai';
import { Project } from '../../support/project.ts';

const IMPORT =
  "import { defineAction, defineAsyncFilter, defineFilter, defineHooks } from 'hookwright';";
const REQUIRE = "const { defineAction, defineHooks } = require('hookwright');";

function readHooks(file: string, files: Record<string, string>) {
  const { stdout, stderr } = new Project(files).hookwright('docs', file, '--json');
  expect(stderr).to.equal('');
  return JSON.parse(stdout);
}

describe('hookwright docs --json', () => {
  let hooks: { name: string; description?: string; args?: string[] }[];
  const hook = (name: string) => hooks.find((each) => each.name === name)!;

  before(() => {
    hooks = readHooks('hooks.ts', {
      'other.ts': `${IMPORT}
        export const other = defineHooks({ /** Elsewhere. */ foreign: defineAction<[id: number]>() });`,
      'hooks.ts': `${IMPORT}
        import { defineAction as action } from 'hookwright';
        import { other } from './other.ts';

        type Pair = [left: string, right: string];
        const NAME = 'computed';
        const shared = defineAction<[id: number]>();
        const withPage = <Args extends unknown[]>() => defineAction<[page: string, ...Args]>();
        const omitAll = (_definitions: object) => ({});
        const unused = defineHooks({ /** A look-alike. */ foreign: defineAction<[no: string]>() });
        const base = { /** Old. */ replaced: defineAction(), /** Spread. */ spread: defineAction() };
        export const blog = defineHooks({ /** In two exports. */ joined: defineAction() });

        export const hooks = defineHooks({
          /**
           * The title.${' '}
           *
           * It is text.
           */
          title: defineAsyncFilter<[title: string, options?: { a: 1, b: 2 }, ...tags: string[]]>({
            schema: () => true,
            until: (title) => title === '',
            timeout: 200,
            formerly: ['heading'],
            deprecated: 'Since 2.0.',
          }),
          // Not a doc comment.
          bare: defineFilter(),
          /** Above a directive. */
          // prettier-ignore
          directed: defineAction<readonly []>(),
          aliased: defineAction<Pair>(),
          renamed: action<[id: number]>(),
          wrapped: withPage<[id: number]>(),
          shared,
          /** By a constant. */
          [NAME]: defineAction(),
          ...other,
          ...omitAll({ /** A look-alike. */ bare: defineFilter<[no: string]>() }),
          ...blog,
          ...base,
          /** New. */
          replaced: defineAction(),
        } satisfies object);`,
    });
  });

  it('gives the comment, the arguments as they are written, and the options', () => {
    expect(hook('title')).to.deep.equal({
      name: 'title',
      kind: 'asyncFilter',
      description: 'The title.\n\nIt is text.',
      args: ['title: string', 'options?: { a: 1, b: 2 }', '...tags: string[]'],
      schema: true,
      until: true,
      timeout: 200,
      formerly: ['heading'],
      deprecated: 'Since 2.0.',
    });
  });

  it('gives no comment and no arguments where none are written', () => {
    expect(hook('bare')).to.deep.equal({ name: 'bare', kind: 'filter' });
  });

  it('gives a hook from another file nothing of a look-alike in this one', () => {
    expect(hook('foreign')).to.deep.equal({ name: 'foreign', kind: 'action' });
  });

  it('lists a hook once that two exports share', () => {
    expect(hooks.filter(({ name }) => name === 'joined')).to.have.lengthOf(1);
  });

  const COMMENTS = {
    'above a line comment': ['directed', 'Above a directive.'],
    'of a name that is a constant': ['computed', 'By a constant.'],
    'in an object of the same file that is spread': ['spread', 'Spread.'],
    'of the definition that overrides another': ['replaced', 'New.'],
  };
  for (const [where, [name, description]] of Object.entries(COMMENTS)) {
    it(`reads the comment ${where}`, () => {
      expect(hook(name).description).to.equal(description);
    });
  }

  const ARGUMENTS = {
    'an empty, readonly list': ['directed', []],
    "a list's name as a spread": ['aliased', ['...Pair']],
    'through a renamed import': ['renamed', ['id: number']],
    'through a constant': ['shared', ['id: number']],
    "nothing from another function's type argument": ['wrapped', undefined],
  } as const;
  for (const [what, [name, args]] of Object.entries(ARGUMENTS)) {
    it(`reads ${what}`, () => {
      expect(hook(name).args).to.deep.equal(args);
    });
  }

  const HOOKS = 'defineHooks({ /** Starts. */ init: defineAction() })';
  const EXPORTS = {
    'default.js': `${IMPORT} export default ${HOOKS};`,
    'renamed.js': `${IMPORT} const own = ${HOOKS}; export { own as hooks };`,
    'whole.cjs': `${REQUIRE} module.exports = ${HOOKS};`,
    'named.cjs': `${REQUIRE} exports.hooks = ${HOOKS};`,
    'listed.cjs': `${REQUIRE} const hooks = ${HOOKS}; module.exports = { version: 1, hooks };`,
    'compiled.cts': `${IMPORT} export default ${HOOKS};`,
  };
  for (const [file, text] of Object.entries(EXPORTS)) {
    it(`follows the export of ${file}`, () => {
      expect(readHooks(file, { [file]: text })).to.deep.equal([
        { name: 'init', kind: 'action', description: 'Starts.' },
      ]);
    });
  }
});
