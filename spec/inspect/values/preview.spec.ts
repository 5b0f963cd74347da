import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { PluginAPI } from '../../../src/index.ts';
import { inspect } from '../../../src/inspect/index.ts';

function preview(value: unknown) {
  const api = new PluginAPI();
  const inspector = inspect(api);
  api.applyFilters('x', value);
  return inspector.runs()[0]!.before;
}

describe('a preview', () => {
  const cycle: Record<string, unknown> = {};
  cycle.self = cycle;
  const { proxy: revoked, revoke } = Proxy.revocable({}, {});
  revoke();
  const huge = Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [`k${index}`, 1]));
  let touches = 0;
  const touch = () => touches++;
  class Trapped {
    static get name() {
      return touch();
    }
    get [Symbol.toStringTag]() {
      return touch();
    }
    toString = touch;
  }

  const CASES: [unknown, string][] = [
    ['a"b', '"a\\"b"'],
    ['x'.repeat(1e6), `"${'x'.repeat(120)}…" (1000000 long)`],
    [
      [null, undefined, 1n, Symbol('s'), 2n ** 999n],
      '[null, undefined, 1n, Symbol(s), (a huge bigint)]',
    ],
    [Array(1e9), `[${'undefined, '.repeat(6)}… 999999994 more]`],
    [{ a: { b: [1], c: {} }, d: {} }, '{ a: { b: [… 1 more], c: {…} }, d: {} }'],
    [cycle, '{ self: { self: {…} } }'],
    [[huge, huge], '[{…}, {…}]'],
    [Object.create(null), '{}'],
    [
      [new Map([[1, 2]]), new Set(), Promise.resolve(), new Uint8Array(9)],
      '[Map(1), Set(0), Promise, Uint8Array]',
    ],
    [new Date(0), 'Date Thu, 01 Jan 1970 00:00:00 GMT'],
    [Object.defineProperty({}, 'a', { get: touch, enumerable: true }), '{ a: (getter) }'],
    [Object.defineProperty(new Error(), 'message', { get: touch }), 'Error: '],
    [new Trapped(), '{ toString: function touch }'],
    [new Proxy({ a: 1 }, { get: touch }), '{ a: 1 }'],
    [new DOMException('stopped'), 'DOMException: stopped'],
    [new URL('file:///a'), 'URL file:///a'],
    ['a\u00a0b\u200b', '"a\\u00a0b\\u200b"'],
    [{ '\x1b[2J\n': 1 }, '{ \\u001b[2J\\n: 1 }'],
    [new Error('one\ntwo\x9b'), 'Error: one\\ntwo\\u009b'],
    [Symbol('a\tb'), 'Symbol(a\\tb)'],
    [runInNewContext('new TypeError("far away")'), 'TypeError: far away'],
    [revoked, '(unreadable)'],
  ];
  for (const [value, text] of CASES) {
    it(`shows ${text.slice(0, 40)}, and runs no getter`, () => {
      expect(preview(value)).to.equal(text);
      expect(touches).to.equal(0);
    });
  }

  it('lets a hostile value through a watched filter', () => {
    const api = new PluginAPI();
    inspect(api);
    const hostile = new Proxy({}, { ownKeys: () => JSON.parse('') });
    api.addFilter('x', (value) => value);
    expect(api.applyFilters('x', hostile) === hostile).to.equal(true);
  });
});
