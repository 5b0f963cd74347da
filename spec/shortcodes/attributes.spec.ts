import { expect } from 'chai';
import sinon from 'sinon';
import { Shortcodes } from '../../src/index.ts';

describe('shortcodeParseAtts', () => {
  const CASES: Record<string, [text: string, attributes: object]> = {
    'no attributes from an empty text': [' ', {}],
    'bare and quoted values': [`id=5 size="x l" alt='"a"'`, { id: '5', size: 'x l', alt: '"a"' }],
    'names in lower case': ['ID=Five', { id: 'Five' }],
    'unnamed values by number': ['wide id=5 "a b"', { 0: 'wide', 1: 'a b', id: '5' }],
    'the last of two values': ['id=1 id=2', { id: '2' }],
    'escapes as their characters': [String.raw`end="\x5d"`, { end: ']' }],
    'a no-break space as a space': ['a=1\u00a0b=2', { a: '1', b: '2' }],
    'an unclosed HTML tag as nothing': ['title="<b"', { title: '' }],
    'a < that opens no tag as text': ['if="age < 12" mood=<3', { if: 'age < 12', mood: '<3' }],
  };
  for (const [title, [text, attributes]] of Object.entries(CASES)) {
    it(`reads ${title}`, () => {
      expect(new Shortcodes().shortcodeParseAtts(text)).to.deep.equal(attributes);
    });
  }

  it("gives what a shortcode's callback is given", () => {
    const shortcodes = new Shortcodes();
    const callback = sinon.spy();
    const text = 'wide ID=5 size="x l"';
    shortcodes.addShortcode('box', callback);
    shortcodes.doShortcode(`[box ${text}]`);
    expect(shortcodes.shortcodeParseAtts(text)).to.deep.equal(callback.firstCall.args[0]);
  });

  it('refuses what is not a text', () => {
    expect(() => new Shortcodes().shortcodeParseAtts(null as never)).to.throw(
      TypeError,
      'text must be a string, not null.',
    );
  });
});
