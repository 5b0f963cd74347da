import { expect } from 'chai';
import { defineAction, defineFilter, defineHooks, PluginAPI } from '../../src/index.ts';

describe('a name that ends in *', () => {
  const ofType = (type: string) => defineFilter({ schema: (value) => typeof value === type });
  const hooks = defineHooks({
    'option_*': ofType('string'),
    'option_mail_*': ofType('number'),
    option_mail_on: ofType('boolean'),
  });
  let api: PluginAPI;
  beforeEach(() => (api = new PluginAPI({ hooks })));

  it('covers every hook with that prefix', () => {
    expect(() => api.applyFilters('option_currency', 1)).to.throw('"option_currency"');
  });

  it('covers the prefix itself', () => {
    expect(() => api.applyFilters('option_', 1)).to.throw('schema refuses');
  });

  it('does not cover a shorter name', () => {
    expect(api.applyFilters('option', 1)).to.equal(1);
  });

  it('loses to a longer prefix', () => {
    expect(api.applyFilters('option_mail_port', 25)).to.equal(25);
  });

  it('loses to an exact name', () => {
    expect(api.applyFilters('option_mail_on', true)).to.equal(true);
  });

  it('covers every hook if it has no prefix', () => {
    api = new PluginAPI({ hooks: defineHooks({ '*': defineAction() }) });
    expect(() => api.applyFilters('anything', 1)).to.throw('"anything" is an action');
  });
});

describe('a name that every object has', () => {
  it('is not defined by accident', () => {
    const api: PluginAPI = new PluginAPI({ hooks: defineHooks({}), strict: true });
    expect(() => api.doAction('constructor')).to.throw('is not defined');
  });
});
