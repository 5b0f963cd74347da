import { expect } from 'chai';
import sinon from 'sinon';
import { defineAction, defineFilter, defineHooks } from '../../src/index.ts';
import { createTestHost } from '../../src/testing/index.ts';
import { messageOf } from '../support/helpers.ts';

class Tax {
  static filters = { price: 'add' };
  add(cents) {
    return cents * 1.25;
  }
}

describe('createTestHost', () => {
  const hooks = defineHooks({ price: defineFilter({ schema: Number.isInteger }) });

  it('needs no options, and then accepts any hook', async () => {
    const { api } = await createTestHost();
    expect(api.applyFilters('anything', 1)).to.equal(1);
  });

  it('adds classes and instances', async () => {
    const { api } = await createTestHost({ subscribers: [Tax, new Tax()] });
    expect(api.applyFilters('price', 160)).to.equal(250);
  });

  it('gives the manager that it gave the subscribers', async () => {
    const tax = Object.assign(new Tax(), { setEventManager: sinon.spy() });
    const { eventManager } = await createTestHost({ subscribers: [tax] });
    sinon.assert.calledOnceWithExactly(tax.setEventManager, sinon.match.same(eventManager));
  });

  it("renders its subscribers' shortcodes, with the API's filters", async () => {
    class Year {
      static getShortcodes = () => ({ year: 'render' });
      render = () => '2026';
    }
    const { api, shortcodes } = await createTestHost({ hooks, subscribers: [new Year()] });
    api.addFilter('do_shortcode_tag', (html) => `<b>${html}</b>`);
    expect(shortcodes.doShortcode('[year]')).to.equal('<b>2026</b>');
  });

  it('is strict if it has hooks', async () => {
    const { api } = await createTestHost({ hooks });
    expect(() => api.applyFilters('prise', 1)).to.throw('"prise" is not defined');
  });

  it("lets a callback's failure reach the test", async () => {
    const { api } = await createTestHost({ hooks, subscribers: [Tax] });
    expect(() => api.applyFilters('price', 1)).to.throw('Tax.add');
  });

  it('activates each plugin once, after those that it requires', async () => {
    const started: string[] = [];
    const plugin = (name, requires = []) => ({ name, requires, setup: () => started.push(name) });
    await createTestHost({ plugins: [plugin('tax', ['money']), plugin('money'), plugin('seo')] });
    expect(started).to.deep.equal(['money', 'tax', 'seo']);
  });

  it('lets a subscriber hear what a plugin fires on its own hook as it starts', async () => {
    const listener = { action__warmed: sinon.spy() };
    const cache = {
      name: 'cache',
      hooks: defineHooks({ warmed: defineAction() }),
      setup: ({ api }) => api.doAction('warmed', 3),
    };
    await createTestHost({ hooks, subscribers: [listener], plugins: [cache] });
    sinon.assert.calledOnceWithExactly(listener.action__warmed, 3);
  });

  it('stops the plugins that have started if another fails, and rejects', async () => {
    const cleanup = sinon.spy();
    const plugins = [
      { name: 'server', setup: () => cleanup },
      { name: 'broken', setup: sinon.stub().throws(new Error('No database')) },
    ];
    expect(await messageOf(createTestHost({ plugins }))).to.contain('No database');
    sinon.assert.calledOnce(cleanup);
  });

  it('rejects a misspelt option', async () => {
    expect(await messageOf(createTestHost({ subscriber: [Tax] }))).to.contain(
      'createTestHost: "subscriber" is not one of hooks, subscribers, plugins.',
    );
  });

  it('rejects a subscriber that is not in a list', async () => {
    expect(await messageOf(createTestHost({ subscribers: Tax }))).to.contain(
      'subscribers must be an array',
    );
  });
});
