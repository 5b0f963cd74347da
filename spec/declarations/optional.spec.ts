import { expect } from 'chai';
import { defineFilter, defineHooks, Filter, toSource } from '../../src/index.ts';
import { createTestHost } from '../../src/testing/index.ts';

describe('a method that is declared as optional', () => {
  class Mapped {
    static filters = { 'seo/title': { method: 'shout', optional: true } };
    shout(title) {
      return title.toUpperCase();
    }
  }
  class Decorated {
    @Filter('seo/title', { optional: true })
    shout(title) {
      return title.toUpperCase();
    }
  }
  const seo = { name: 'seo', hooks: defineHooks({ 'seo/title': defineFilter() }) };

  for (const [style, Class] of Object.entries({ 'a map': Mapped, 'a decorator': Decorated })) {
    it(`by ${style} waits on a strict API for the plugin that defines its hook`, async () => {
      const host = await createTestHost({ hooks: defineHooks({}), subscribers: [Class] });
      host.plugins.register(seo);
      expect(host.api.applyFilters('seo/title', 'Hello')).to.equal('HELLO');
    });
  }

  it('keeps the option in toSource', () => {
    expect(toSource(Mapped)).to.contain('optional: true');
  });
});
