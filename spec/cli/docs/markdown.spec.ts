import { expect } from 'chai';
import { Project } from '../../support/project.ts';

const COMMENTS = {
  'a | b': 'a \\| b',
  '`code` *bold* _it_ ~~gone~~': '\\`code\\` \\*bold\\* \\_it\\_ \\~\\~gone\\~\\~',
  '<script>alert(1)</script> &amp; <!--': '\\<script\\>alert(1)\\</script\\> \\&amp; \\<!--',
  '# Heading\nTitle\n===': '\\# Heading\nTitle\n\\===',
  '```ts\n~~~': '\\`\\`\\`ts\n\\~\\~\\~',
  '![a](b.png) https://example.com': '!\\[a\\](b.png) https\\://example.com',
  '- one\n2. two\n> three\n\n    four': '\\- one\n2\\. two\n\\> three\n\nfour',
  'a/*\\/b \u001B[2J': 'a/\\*\\\\/b \\\\u001b\\[2J',
};

const NAMES = {
  'a|b <script> [c](d)': '`a|b <script> [c](d)`',
  '`tick': '`` `tick ``',
  'a\n# b': '`a\\n# b`',
};

describe('the page that hookwright docs writes', () => {
  let page: string;

  /** The paragraphs and the list under a hook's heading. */
  const textOf = (name: string) => page.split(`## \`${name}\`\n\n`)[1].split('\n\n```ts\n')[0];

  before(() => {
    const commented = Object.keys(COMMENTS).map(
      (comment, index) =>
        `/**\n${comment.replace(/^/gm, ' * ')}\n */ comment_${index}: defineAction(),`,
    );
    const named = Object.keys(NAMES).map((name) => `${JSON.stringify(name)}: defineAction(),`);
    const source = `
      import { defineAction, defineAsyncFilter, defineFilter, defineHooks } from 'hookwright';
      export const hooks = defineHooks({
        /** The price of one item. */
        price: defineAsyncFilter<[cents: number, sku: string]>({
          schema: Number.isInteger, until: (cents) => !cents, timeout: 200, critical: true,
        }),
        sold: defineAction<[]>({ parallel: true, formerly: ['bought', 'paid'] }),
        init: defineAction({ deprecated: 'Use <start>.\\n# Soon' }),
        'option_*': defineFilter<[value: unknown]>(),
        'a\`\`\`b': defineAction(),
        ${[...commented, ...named].join('\n')}
      });`;
    page = new Project({ 'hooks.ts': source }).hookwright('docs', 'hooks.ts').stdout;
  });

  it("says what a filter's options mean for a callback", () => {
    expect(textOf('price').split('\n')).to.deep.equal([
      'The price of one item.',
      '',
      '- A filter. A callback gets the value and returns it.',
      '- Arguments: `cents: number`, `sku: string`.',
      '- A callback may be async.',
      "- A callback fails if the hook's schema refuses its result.",
      '- The run ends once the value is final, so a callback may not be called.',
      '- A callback fails if it takes longer than 200 ms.',
      "- Critical: a callback's failure ends the run, and reaches the code that fired it.",
    ]);
  });

  it("gives an action's former names, and says that it is parallel", () => {
    expect(textOf('sold').split('\n')).to.deep.equal([
      '- Formerly `bought`, `paid`. A former name still works, with a warning.',
      '- An action.',
      '- Arguments: none.',
      '- A callback may be async.',
      '- Callbacks of one priority start together.',
    ]);
  });

  it('gives a deprecation as text', () => {
    expect(textOf('init')).to.contain('- **Deprecated.** Use \\<start\\>. \\# Soon\n');
  });

  it('says that a plain action may not be awaited', () => {
    expect(textOf('init')).to.contain('may be async if the host fires this with `doActionAsync`');
  });

  it('says that a plain filter takes no async callback', () => {
    expect(textOf('option_*')).to.contain('must not be async');
  });

  it('says that a pattern is no name to add to', () => {
    expect(textOf('option_*')).to.contain('A pattern.');
  });

  it('fences a subscriber with more backticks than its hook has', () => {
    expect(page).to.match(/^````ts\n[^`]*'a```b'[^`]*\n````$/m);
  });

  for (const [index, [comment, text]] of Object.entries(COMMENTS).entries()) {
    it(`keeps the comment ${JSON.stringify(comment)} as text`, () => {
      expect(textOf(`comment_${index}`).split('\n\n- An action.')[0]).to.equal(text);
    });
  }

  for (const [name, heading] of Object.entries(NAMES)) {
    it(`keeps the name ${JSON.stringify(name)} as text`, () => {
      expect(page.split('\n')).to.include(`## ${heading}`);
    });
  }
});
