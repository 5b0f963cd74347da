import { expect } from 'chai';
import { defineFilter, defineHooks, PluginAPI } from '../../../src/index.ts';
import { inspect, type Inspector } from '../../../src/inspect/index.ts';
import { inspectShop } from '../shop.ts';

describe('explain()', () => {
  let shop: Inspector;
  before(async () => (shop = await inspectShop()));

  it('shows a timeout', () => {
    expect(shop.explain('price')).to.contain(
      'lookUp of plugin "coupons": timed out: took longer than 10 ms.',
    );
  });

  it('shows a contract error', () => {
    expect(shop.explain('price')).to.contain(
      'discount of plugin "coupons": broke the contract: returned -1',
    );
  });

  it('shows a veto', () => {
    expect(shop.explain('can_checkout')).to.contain(
      'block of plugin "fraud": true → false, and vetoed',
    );
  });

  it('shows a run that ended on its initial value', () => {
    const api = new PluginAPI({ hooks: defineHooks({ ok: defineFilter({ until: (ok) => !ok }) }) });
    const inspector = inspect(api);
    api.addFilter('ok', () => true);
    api.applyFilters('ok', false);
    expect(inspector.explain('ok')).to.contain('"until" ended the run on its initial value.');
  });

  it('shows a veto by a call that is not kept', () => {
    const hooks = defineHooks({ count: defineFilter({ until: (count) => count === 1001 }) });
    const api = new PluginAPI({ hooks });
    const inspector = inspect(api, { maxRuns: 1 });
    for (let i = 0; i < 1002; i++) api.addFilter('count', (count) => Number(count) + 1);
    api.applyFilters('count', 0);
    expect(inspector.explain('count')).to.contain(
      'Not kept: 1 more call.\n"until" ended the run after the last of those.',
    );
  });

  it('escapes control characters in names, keys and messages', () => {
    const [api, text] = [new PluginAPI({ onError() {} }), '\x1b[2J\n'];
    const inspector = inspect(api);
    const callbacks = {
      [text]() {
        throw new Error(text);
      },
    };
    api.addFilter(text, callbacks[text]!);
    api.applyFilters(text, { [text]: 1 });
    const lines = inspector.explain(text).split('\n');
    expect(lines).to.have.length(4);
    expect(lines[0]).to.contain('"\\u001b[2J\\n" has 1 callback');
    expect(lines[2]).to.contain('{ \\u001b[2J\\n: 1 }');
    expect(lines[3]).to.equal('  10  \\u001b[2J\\n: threw Error: \\u001b[2J\\n');
  });

  it('shows a callback that was moved to another priority', () => {
    expect(shop.explain('price')).to.match(
      /5 {2}addTax .*: moved to priority 10, to run after "coupons"/,
    );
  });

  describe('within one priority', () => {
    function explainOrder(first: object, second: object) {
      const api = new PluginAPI();
      api.addAction('x', function one() {}, { id: 'one', ...first });
      api.addAction('x', function two() {}, { id: 'two', ...second });
      return inspect(api).explain('x').split('\n').slice(1, 3);
    }

    it('shows a callback that was moved forward', () => {
      expect(explainOrder({}, { before: 'one' })).to.deep.equal([
        '  10  two: moved, to run before "one"',
        '  10  one',
      ]);
    });

    it('shows a callback that was moved back', () => {
      expect(explainOrder({ after: 'two' }, {})).to.deep.equal([
        '  10  two',
        '  10  one: moved, to run after "two"',
      ]);
    });

    it('says nothing of a constraint that held anyway', () => {
      expect(explainOrder({}, { after: 'one' })).to.deep.equal(['  10  one', '  10  two']);
    });
  });

  describe('of an error from another copy of the package', () => {
    function explainTimeoutOn(hook: string) {
      const api = new PluginAPI({ onError() {} });
      const inspector = inspect(api);
      api.addAction('x', function load() {
        throw Object.assign(new Error(`load on "${hook}": too slow.`), {
          name: 'HookTimeoutError',
          hook,
        });
      });
      api.doAction('x');
      return inspector.explain('x');
    }

    it('knows a timeout by its name', () => {
      expect(explainTimeoutOn('x')).to.contain('load: timed out: too slow.');
    });

    it("does not take a nested hook's timeout for this callback's", () => {
      expect(explainTimeoutOn('nested')).to.contain('load: threw ');
    });
  });
});
