import { expect } from 'chai';
import { readTags } from '../../../src/discovery/docblocks/tags.ts';

const read = (text: string) =>
  readTags(text, 'a.ts', 7)
    .map(({ hook, priority }) => `${hook} ${priority ?? '-'}`)
    .join();

describe("a docblock's tags", () => {
  const CASES = {
    '* @hook init ': 'init -',
    '*@hook init 0 **': 'init 0',
    '* Clears. @hook a/b -1.5 @param x': 'a/b -1.5',
    '*\n * @hook a\n * @hook b 5\n * @hook: c\n * @priority: 11\n * @hook d\n': 'a 11,b 5,c 11,d -',
    '*\r * @priority 3\r * @hook:a\r': 'a 3',
    '* me@hook.example @hooks a `@hook` @priority high': '',
  };
  for (const [text, hooks] of Object.entries(CASES)) {
    it(`are read from ${JSON.stringify(text)}`, () => void expect(read(text)).to.equal(hooks));
  }

  const FAULTS = {
    '*\n * @hook\n': 'a.ts:8: @hook must be followed by the name of a hook.',
    '* @hook caf\uFFFD': 'a.ts:7: @hook has a name that is not UTF-8. Save the file as UTF-8.',
    '* @hook a 5 6': 'a.ts:7: @hook needs a number for its priority, not "5 6".',
    '* @hook a\n\n @priority:': 'a.ts:9: @priority needs a number for its priority, not "".',
    '* @hook a 5 @priority 6': 'a.ts:7: @priority follows no @hook that lacks a priority.',
  };
  const NOT_BARE = [
    'save_post, 20',
    '"init"',
    "'init'",
    '“init”',
    'init()',
    'a,b',
    'init: 20',
    'init;',
    'init\u200B',
  ];
  for (const tag of [
    ...NOT_BARE.map((name) => `@hook ${name}`),
    "@hook('init', 20)",
    '@hook=init',
  ]) {
    it(`are malformed in ${tag}`, () => {
      expect(() => read(`* ${tag} `)).to.throw('a.ts:7: @hook takes a bare name');
    });
  }

  for (const [text, message] of Object.entries(FAULTS)) {
    it(`are refused with ${message}`, () => void expect(() => read(text)).to.throw(message));
  }
});
