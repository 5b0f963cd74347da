import { expect } from 'chai';
import sinon from 'sinon';
import {
  defineAsyncFilter,
  defineFilter,
  defineHooks,
  EventManager,
  PluginAPI,
} from '../../src/index.ts';
import { activate, errorOf, throwing } from './helpers.ts';
import { describeEachWay } from './ways-to-fire.ts';

const ADVICE = 'Since 2.0. Use "page_html".';
const hooks = defineHooks({
  footer: defineFilter({ deprecated: ADVICE }),
  sidebar: defineAsyncFilter({ deprecated: ADVICE, formerly: 'aside' }),
  'widget_*': defineFilter({ deprecated: ADVICE }),
});

function sign(html: string) {
  return `${html}, signed`;
}

class Credits {
  static filters = { title: 'add', footer: 'add' };
  add(html: string) {
    return html;
  }
}

describeEachWay('a deprecated hook', ({ createAPI, applyFilters }) => {
  it('works as before', () => {
    const api = createAPI({ hooks });
    api.addFilter('footer', sign);
    expect(applyFilters(api, 'footer', 'Bye')).to.equal('Bye, signed');
  });
});

describe('a deprecated hook', () => {
  let onDeprecated: sinon.SinonSpy;
  let api: PluginAPI;
  beforeEach(() => {
    onDeprecated = sinon.spy();
    api = new PluginAPI({ hooks, onDeprecated });
  });
  afterEach(() => sinon.restore());

  it('warns of an add, naming the hook, the callback and its plugin', async () => {
    await activate(api, { name: 'credits', subscribers: [Credits] });
    expect(onDeprecated.args).to.deep.equal([
      [`Credits.add of plugin "credits" on "footer": this hook is deprecated. ${ADVICE}`],
    ]);
  });

  it("warns of an add through a plugin's api", async () => {
    await activate(api, { name: 'seal', setup: ({ api }) => api.addFilter('footer', sign) });
    sinon.assert.calledOnceWithMatch(onDeprecated, 'sign of plugin "seal" on "footer"');
  });

  it('warns once of an add by its former name', () => {
    api.addFilter('aside', sign);
    expect(onDeprecated.args).to.deep.equal([
      [`sign on "aside": this hook, now named "sidebar", is deprecated. ${ADVICE}`],
    ]);
  });

  it('may be a pattern', () => {
    api.addFilter('widget_clock', sign);
    sinon.assert.calledOnceWithMatch(onDeprecated, 'on "widget_clock"');
  });

  it("may be a plugin's own", async () => {
    const own = defineHooks({ 'seo/keywords': defineFilter({ deprecated: ADVICE }) });
    await activate(api, { name: 'seo', hooks: own as never });
    api.addFilter('seo/keywords', sign);
    sinon.assert.calledOnceWithMatch(onDeprecated, ADVICE);
  });

  it('does not warn of a run, a question or a removal', () => {
    api.applyFilters('footer', '');
    api.hasFilter('footer', sign);
    api.removeFilter('footer', sign);
    sinon.assert.notCalled(onDeprecated);
  });

  it('gives each distinct text to console.warn once, by default', () => {
    const warn = sinon.stub(console, 'warn');
    api = new PluginAPI({ hooks });
    api.addFilter('footer', sign, 1);
    api.addFilter('footer', sign, 2);
    api.addFilter('footer', String);
    sinon.assert.calledTwice(warn);
  });

  it("has none of a subscriber's hooks added if onDeprecated throws", () => {
    api = new PluginAPI({ hooks, onDeprecated: throwing(new Error('Not in CI')) });
    errorOf(() => new EventManager(api).addSubscriber(Credits));
    expect(api.getHooks()).to.deep.equal([]);
  });
});
