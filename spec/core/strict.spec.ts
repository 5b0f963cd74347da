import { expect } from 'chai';
import {
  defineAction,
  defineFilter,
  defineHooks,
  EventManager,
  PluginAPI,
  Registry,
  Shortcodes,
} from '../../src/index.ts';
import { activate, errorOf } from '../definitions/helpers.ts';
import { describeEachWay } from '../definitions/ways-to-fire.ts';
import { messageOf } from '../support/helpers.ts';

const hooks = defineHooks({
  title: defineFilter(),
  order_placed: defineAction(),
  'option_*': defineFilter(),
});

describeEachWay('a strict API', ({ createAPI, applyFilters, doAction }) => {
  it('refuses to apply an undefined filter', () => {
    const api = createAPI({ hooks, strict: true });
    expect(() => applyFilters(api, 'titel', '')).to.throw(TypeError, '"titel" is not defined');
  });

  it('refuses to do an undefined action, even with onError', () => {
    const api = createAPI({ hooks, strict: true, onError() {} });
    expect(() => doAction(api, 'order_paid')).to.throw(TypeError, '"order_paid" is not defined');
  });

  it('refuses to fire a hook that has only optional callbacks', () => {
    const api = createAPI({ hooks, strict: true });
    api.addFilter('tax/rate', String, { optional: true });
    expect(() => applyFilters(api, 'tax/rate', 19)).to.throw(TypeError, 'is not defined');
  });

  it('fires a hook that a pattern covers', () => {
    const api = createAPI({ hooks, strict: true });
    api.addFilter('option_currency', () => 'EUR');
    expect(applyFilters(api, 'option_currency', 'USD')).to.equal('EUR');
  });
});

describe('a strict API', () => {
  let api: PluginAPI;
  beforeEach(() => (api = new PluginAPI({ hooks, strict: true })));

  class Seo {
    static filters = { title: 'shorten', titel: 'shorten' };
    shorten() {}
  }

  it("fails at addSubscriber for a typo in a subscriber's map", () => {
    expect(() => new EventManager(api).addSubscriber(Seo)).to.throw(
      TypeError,
      'Seo.shorten on "titel": the hook "titel" is not defined, and the API is strict. Did you mean "title"?',
    );
  });

  it("then adds none of the subscriber's hooks", () => {
    errorOf(() => new EventManager(api).addSubscriber(Seo));
    expect(api.hasFilter('title')).to.equal(false);
  });

  it('names the plugin that has the typo', async () => {
    expect(await messageOf(activate(api, { name: 'seo', subscribers: [Seo] }))).to.contain(
      'Seo.shorten of plugin "seo" on "titel"',
    );
  });

  it('refuses an add through a registry', () => {
    const registry = new Registry(new EventManager(api));
    expect(() => registry.addFilter('titel', String)).to.throw('"titel" is not defined');
  });

  it('rejects an async run of an undefined hook', async () => {
    expect(await messageOf(api.doActionAsync('order_paid'))).to.contain('is not defined');
  });

  it('refuses every time', () => {
    errorOf(() => api.doAction('order_paid'));
    expect(() => api.doAction('order_paid')).to.throw('is not defined');
  });

  it('answers a question about an undefined hook', () => {
    expect(api.hasFilter('titel')).to.equal(false);
  });

  it('allows all', () => {
    expect(api.addAction('all', () => {})).to.equal(true);
  });

  it('allows the filters of shortcodes', () => {
    const shortcodes = new Shortcodes(api);
    shortcodes.addShortcode(
      'note',
      (given) => shortcodes.shortcodeAtts({ text: 'a' }, given, 'note').text,
    );
    api.addFilter('pre_do_shortcode_tag', (output) => output);
    api.addFilter('shortcode_atts_note', () => ({ text: 'b' }));
    api.addFilter('do_shortcode_tag', (output) => `${output}!`);
    expect(shortcodes.doShortcode('[note]')).to.equal('b!');
  });

  it('allows the actions of plugins', async () => {
    const plugins = await activate(api, { name: 'seo' });
    await plugins.deactivate('seo');
    expect(api.didAction('deactivate_seo')).to.equal(1);
  });

  it('allows the hooks that a plugin defines', async () => {
    await activate(api, {
      name: 'tax',
      hooks: defineHooks({ 'tax/rate': defineFilter() }) as never,
    });
    expect(api.applyFilters('tax/rate', 19)).to.equal(19);
  });

  it('refuses a callback on a pattern, which would never run, and points to all', () => {
    expect(() => api.addFilter('option_*', String)).to.throw(TypeError, 'Add this to "all"');
  });

  it('points to optional when it refuses a callback', () => {
    expect(() => api.addFilter('tax/rate', String)).to.throw('optional: true');
  });

  it('accepts an optional callback, and calls it once a plugin has defined its hook', async () => {
    api.addFilter('tax/rate', () => 7, { optional: true });
    await activate(api, {
      name: 'tax',
      hooks: defineHooks({ 'tax/rate': defineFilter() }) as never,
    });
    expect(api.applyFilters('tax/rate', 19)).to.equal(7);
  });
});
