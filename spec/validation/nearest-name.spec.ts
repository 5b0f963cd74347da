import { expect } from 'chai';
import { defineAction, defineHooks, PluginAPI } from '../../src/index.ts';

describe('for a typo, a strict API', () => {
  const action = defineAction();
  const hooks = defineHooks({
    title: action,
    order_placed: action,
    'option_*': action,
    'x/*': action,
  });
  const api: PluginAPI = new PluginAPI({ hooks, strict: true });

  const SUGGESTIONS = {
    TITLE: 'title',
    orderPlaced: 'order_placed',
    order_paid: 'order_placed',
    optoin_currency: 'option_*',
    opton_currency: 'option_*',
    titel: 'title',
  };
  for (const [typo, name] of Object.entries(SUGGESTIONS)) {
    it(`suggests ${name} for ${typo}`, () => {
      expect(() => api.doAction(typo)).to.throw(`Did you mean "${name}"?`);
    });
  }

  it('suggests nothing for a name that is like no other, not even a short pattern', () => {
    expect(() => api.doAction('shutdown_requested')).to.throw(
      'and the API is strict. Add it to defineHooks().',
    );
  });
});
