import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import sinon from 'sinon';
import { reactive } from 'vue';
import { PluginAPI, Shortcodes } from '../../src/index.ts';

interface Recorded {
  text: string;
  output: string;
  calls: unknown[];
  stripped: string;
}

describe('Shortcodes', () => {
  let api: PluginAPI;
  let shortcodes: Shortcodes;
  let calls: unknown[][];
  beforeEach(() => {
    [api, calls] = [new PluginAPI(), []];
    shortcodes = new Shortcodes(api);
    for (const tag of ['box', 'box-wide', 'b', 'note']) {
      shortcodes.addShortcode(
        tag,
        (attributes, content, name) => `{${calls.push([name, attributes, content])}}`,
      );
    }
  });

  it("gives WordPress's output, calls and stripped text for all 386 recorded texts", async () => {
    // WordPress leaks its own entities for brackets into a few contents.
    const json = readFileSync('spec/recordings/shortcodes.json', 'utf8');
    const recorded: Recorded[] = JSON.parse(json.replaceAll('&#91;', '[').replaceAll('&#93;', ']'));
    expect(recorded).to.have.length(386);
    for (const { text, ...expected } of recorded) {
      calls = [];
      expect(
        { output: shortcodes.doShortcode(text), calls, stripped: shortcodes.stripShortcodes(text) },
        text,
      ).to.deep.equal(expected);
      calls = [];
      expect(await shortcodes.doShortcodeAsync(text), text).to.equal(expected.output);
      expect(calls, text).to.deep.equal(expected.calls);
    }
  });

  it('never throws on bracket soup, and leaves text without a registered tag as it is', () => {
    const pieces = [
      '[',
      ']',
      '[/',
      '/]',
      '<',
      '>',
      '<!--',
      '-->',
      '"',
      "'",
      '=',
      ' ',
      '\\',
      'x',
      '&#91;',
      '\u00a0',
    ];
    const soup = (more: string[]) =>
      fc
        .array(fc.constantFrom(...pieces, ...more), { size: 'medium' })
        .map((parts) => parts.join(''));
    const isSafe = fc.property(
      soup([]),
      soup(['[box', '[b ', '[/box]', 'note']),
      (without, text) => {
        expect(shortcodes.doShortcode(without)).to.equal(without);
        expect(shortcodes.stripShortcodes(without)).to.equal(without);
        expect(shortcodes.doShortcode(text)).to.be.a('string');
        expect(shortcodes.stripShortcodes(text).length).to.be.at.most(text.length);
      },
    );
    fc.assert(isSafe, { seed: 2026, numRuns: 2000 });
  });

  it('expands nothing in HTML tags, comments or CDATA', () => {
    const hidden = '<a title="[b]"><!-- > [b] --><![CDATA[ > [b] ]]>';
    expect(shortcodes.doShortcode(`${hidden}[b]<!-- [b]`)).to.equal(`${hidden}{1}<!-- [b]`);
  });

  const ATTRIBUTES: [string, object][] = [
    ['__proto__=x', JSON.parse('{"__proto__":"x"}')],
    [String.raw`a="1\n\q\x41\101\xc3\xa9" b="\x3cb\76"`, { a: '1\nqAAé', b: '&lt;b&gt;' }],
    ['5=x y 0=z ""', { 5: 'x', 6: 'y' }],
    ['a="<b" c="<i>"', { a: '', c: '<i>' }],
    ['A = 1 b=', { a: '1', 0: 'b=' }],
  ];
  for (const [source, attributes] of ATTRIBUTES) {
    it(`reads the attributes ${source}`, () => {
      shortcodes.doShortcode(`[b ${source}]`);
      expect(calls).to.deep.equal([['b', attributes, '']]);
    });
  }

  it('takes any result as text, and nothing as none', () => {
    const results = ['$& &#91;', 0, undefined, false] as const;
    let index = 0;
    shortcodes.addShortcode('b', () => results[index++]);
    expect(shortcodes.doShortcode('[b]|[b]|[b]|[b]')).to.equal('$& &#91;|0||');
  });

  it('leaves a tag alone that an earlier callback removed', () => {
    shortcodes.addShortcode('b', () => String(shortcodes.removeShortcode('b')));
    expect(shortcodes.doShortcode('[b] [b]')).to.equal('true [b]');
  });

  it('knows its tags, and which of them a text uses', () => {
    const text = '[box][note /][other][/box]';
    expect(shortcodes.hasShortcode(text, 'note')).to.equal(true);
    expect(shortcodes.hasShortcode(text, 'box')).to.equal(true);
    expect(shortcodes.hasShortcode(text, 'b')).to.equal(false);
    expect(shortcodes.hasShortcode(text, 'other')).to.equal(false);
    shortcodes.removeAllShortcodes();
    expect(shortcodes.shortcodeExists('box')).to.equal(false);
    expect(shortcodes.removeShortcode('box')).to.equal(false);
  });

  it('fills in defaults, keeps only their names, and lets a filter join in', () => {
    const [defaults, attributes, filter] = [
      { size: 1, constructor: 'own' },
      { size: '2', other: 'x' },
      sinon.stub().returns('filtered'),
    ];
    const merged = { size: '2', constructor: 'own' };
    api.addFilter('shortcode_atts_box', filter, 10, 9);
    expect(new Shortcodes().shortcodeAtts(defaults, attributes, 'box')).to.deep.equal(merged);
    expect(shortcodes.shortcodeAtts(defaults, attributes)).to.deep.equal(merged);
    expect(shortcodes.shortcodeAtts(defaults, attributes, 'box')).to.equal('filtered');
    expect(filter.args).to.deep.equal([[merged, defaults, attributes, 'box']]);
  });

  it("applies the filters before and after a callback, with WordPress's arguments", () => {
    const after = sinon.spy((output: string, ..._rest: unknown[]) => `<${output}>`);
    api.addFilter('pre_do_shortcode_tag', (early, tag) => (tag === 'note' ? '' : early), 10, 2);
    api.addFilter('do_shortcode_tag', after, 10, 9);
    expect(shortcodes.doShortcode('[note][b a=1]x[/b]')).to.equal('<{1}>');
    expect(after.args).to.deep.equal([
      ['{1}', 'b', { a: '1' }, ['[b a=1]x[/b]', '', 'b', ' a=1', '', 'x', '']],
    ]);
  });

  it('names what is wrong', () => {
    expect(() => shortcodes.addShortcode('a/b', String)).to.throw(
      'tag must be a name without spaces or & / < > [ ] =, not "a/b".',
    );
    expect(() => shortcodes.addShortcode('a', [{}, 'render'] as never)).to.throw(
      'Object.render on "a": the method must be a function',
    );
    expect(() => shortcodes.doShortcode(null as never)).to.throw(
      'text must be a string, not null.',
    );
  });

  it('refuses options that are unknown or wrong', () => {
    expect(() => new Shortcodes(api, { timout: 5 } as never)).to.throw('"timout" is not one of');
    expect(() => new Shortcodes(api, { timeout: 0 })).to.throw('timeout must be a number');
    expect(() => new Shortcodes(api, { onError: 'log' as never })).to.throw('onError must be');
  });

  it("matches a default's name in any letter case", () => {
    shortcodes.addShortcode('signup', (attributes) => {
      return shortcodes.shortcodeAtts({ listId: 'none' }, attributes).listId;
    });
    expect(shortcodes.doShortcode('[signup listId=7] [signup LISTID=8]')).to.equal('7 8');
    expect(shortcodes.shortcodeAtts({ listid: '' }, { listId: '9' })).to.deep.equal({
      listid: '9',
    });
  });

  describe('takes a < before white space, a digit or = as text', () => {
    const TEXTS = {
      'I <3 you. [members]secret[/members]': 'I <3 you. ',
      '[b]kids < 12[/b]': '<b>kids < 12</b>',
      '1 <= 2 <\n[members]secret[/members] <i title="[b]">': '1 <= 2 <\n <i title="[b]">',
    };
    for (const [text, output] of Object.entries(TEXTS)) {
      it(`in ${JSON.stringify(text)}`, () => {
        shortcodes.addShortcode('members', () => '');
        shortcodes.addShortcode('b', (_, content) => `<b>${content}</b>`);
        expect(shortcodes.doShortcode(text)).to.equal(output);
      });
    }

    it('when it strips shortcodes', () => {
      expect(shortcodes.stripShortcodes('I <3 you. [box]secret[/box]')).to.equal('I <3 you. ');
    });
  });

  it('lets a subclass name its members as it likes', () => {
    class Themed extends Shortcodes {
      api = 'v2';
      callbacks = [];
      nesting = 0;
      state = 'ready';
      filter() {}
      render() {}
    }
    const themed = new Themed(api);
    themed.addShortcode('year', () => 2026);
    expect(themed.doShortcode('[year]')).to.equal('2026');
  });

  it("renders inside Vue's reactive()", async () => {
    const store = reactive({ shortcodes });
    expect(store.shortcodes.doShortcode('[b]')).to.equal('{1}');
    expect(await store.shortcodes.doShortcodeAsync('[b]')).to.equal('{2}');
  });

  it('lets a subscriber that holds it be turned into JSON', () => {
    const subscriber = { name: 'notes', shortcodes, render: () => 'note' };
    shortcodes.addShortcode('note', [subscriber, 'render']);
    expect(JSON.parse(JSON.stringify(subscriber)).name).to.equal('notes');
  });
});
