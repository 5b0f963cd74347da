import { expect } from 'chai';
import { defineAction, defineFilter, defineHooks, PluginAPI } from '../../../src/index.ts';
import { inspect, type Inspector } from '../../../src/inspect/index.ts';
import { inspectShop } from '../shop.ts';
import { hang } from '../support.ts';

describe('explain()', () => {
  let shop: Inspector;
  before(async () => (shop = await inspectShop()));

  it('shows a timeout', () => {
    expect(shop.explain('price')).to.match(
      /lookUp of plugin "coupons": timed out: .*took longer than 10 ms/,
    );
  });

  it('shows a contract error', () => {
    expect(shop.explain('price')).to.contain(
      'discount of plugin "coupons": broke the contract: HookContractError',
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
    expect(lines.join()).not.to.contain('\x1b');
  });

  it('shows a callback that was moved to another priority', () => {
    expect(shop.explain('price')).to.match(
      /5 {2}addTax .*: moved to priority 10, to run after "coupons"/,
    );
  });

  it('shows the constraints of a callback that keeps its priority', () => {
    const api = new PluginAPI();
    api.addAction('x', function one() {}, { id: 'one' });
    api.addAction('x', function two() {}, { before: 'one', after: ['a', 'b'] });
    expect(inspect(api).explain('x')).to.contain(
      '  10  two: to run after "a", "b" and before "one"\n  10  one',
    );
  });

  it("does not take a nested hook's timeout for this callback's", async () => {
    const api = new PluginAPI({ hooks: defineHooks({ nested: defineAction({ timeout: 1 }) }) });
    const inspector = inspect(api);
    api.addAction('nested', hang);
    api.addAction('x', function load() {
      return api.doActionAsync('nested');
    });
    await Promise.allSettled([api.doActionAsync('x')]);
    expect(inspector.explain('x')).to.contain('load: threw HookTimeoutError');
  });

  it('takes a former name for the new one, also after stop()', () => {
    const api = new PluginAPI({
      hooks: defineHooks({ saved: defineAction({ formerly: 'stored' }) }),
    });
    const inspector = inspect(api);
    api.doAction('saved');
    inspector.stop();
    expect(inspector.explain('stored')).to.contain('"saved" has 0 callbacks and fired 1 time.');
  });
});
