import { expect } from 'chai';
import sinon from 'sinon';
import {
  defineAction,
  defineAsyncFilter,
  defineFilter,
  defineHooks,
  PluginAPI,
} from '../../src/index.ts';
import { heat, messageOf } from '../support/helpers.ts';
import { errorOf } from './helpers.ts';
import { describeEachWay } from './ways-to-fire.ts';

const hooks = defineHooks({
  title: defineFilter(),
  price: defineAsyncFilter(),
  saved: defineAction(),
  mailed: defineAction({ parallel: true }),
  synced: defineAction({ timeout: 100 }),
});

describe('defineHooks', () => {
  it('gives definitions that many APIs can share', () => {
    const first = new PluginAPI({ hooks });
    const second = new PluginAPI({ hooks });
    first.addFilter('title', () => 'changed');
    expect(second.applyFilters('title', 'plain')).to.equal('plain');
  });

  it('joins the definitions of several parts of an application', () => {
    const joined = defineHooks({ ...hooks, ...defineHooks({ stock: defineFilter() }) });
    const api = new PluginAPI({ hooks: joined, strict: true });
    expect(api.applyFilters('stock', api.applyFilters('title', 1))).to.equal(1);
  });

  it('ignores later changes to what it was given', () => {
    const options = { until: () => false };
    const definitions = { title: defineFilter(options) };
    const api = new PluginAPI({ hooks: defineHooks(definitions) });
    options.until = () => true;
    definitions.title = defineFilter(options);
    api.addFilter('title', () => 'changed');
    expect(api.applyFilters('title', 'plain')).to.equal('changed');
  });

  it('leaves a hook that it does not cover as it was', () => {
    const api: PluginAPI = new PluginAPI({ hooks });
    api.addFilter('other', () => 1);
    api.doAction('other');
    expect(api.applyFilters('other', 0)).to.equal(1);
  });

  const MISTAKES: Record<string, () => unknown> = {
    'defineHooks: the definitions must be an object, not an array.': () => defineHooks([] as never),
    'defineHooks on "title": the definition must be the result of defineAction(), defineFilter() or defineAsyncFilter(), not a function.':
      () => defineHooks({ title: defineFilter as never }),
    "defineHooks: a hook's name must not be empty.": () => defineHooks({ '': defineAction() }),
    'defineHooks on "all": this hook is built in. Remove its definition.': () =>
      defineHooks({ all: defineAction() }),
    'defineHooks on "*_saved": a * may only stand at the end of a name.': () =>
      defineHooks({ '*_saved': defineAction() }),
    'defineFilter: a synchronous callback cannot be timed out. Use defineAsyncFilter().': () =>
      defineFilter({ timeout: 5 } as never),
    'defineFilter: until must be a function, not false.': () =>
      defineFilter({ until: false as never }),
    'defineFilter: schema must be a Standard Schema or a function that says whether a value is valid, not an object.':
      () => defineFilter({ schema: { type: 'string' } as never }),
    'defineAsyncFilter: "parallel" is not one of until, schema, timeout, critical, deprecated, formerly. Correct or remove it.':
      () => defineAsyncFilter({ parallel: true } as never),
    'defineAction: "until" is not one of timeout, parallel, critical, deprecated, formerly. Correct or remove it.':
      () => defineAction({ until: Boolean } as never),
    'defineAction: critical must be a boolean, not "yes".': () =>
      defineAction({ critical: 'yes' as never }),
    'defineAction: deprecated must be a non-empty string, not true.': () =>
      defineAction({ deprecated: true as never }),
    "defineAction: formerly must be a hook's name, or a list of those, not an array.": () =>
      defineAction({ formerly: ['saved', ''] }),
    'PluginAPI: hooks must be the result of defineHooks() of this version': () =>
      new PluginAPI({ hooks: { title: defineFilter() } as never }),
  };
  for (const [message, mistake] of Object.entries(MISTAKES)) {
    it(`refuses a mistake with: ${message}`, () => expect(mistake).to.throw(TypeError, message));
  }

  for (const timeout of [0, -1, NaN, Infinity, 2 ** 31]) {
    it(`refuses a timeout of ${timeout}`, () => {
      expect(() => defineAction({ timeout })).to.throw(TypeError, 'a number of milliseconds');
    });
  }
});

describeEachWay('firing a hook the wrong way', ({ createAPI, applyFilters, doAction }) => {
  const CASES = [
    [doAction, 'title', '"title" is a filter. Fire it with applyFilters().'],
    [doAction, 'price', '"price" is an async filter. Fire it with applyFiltersAsync().'],
    [doAction, 'mailed', '"mailed" is a parallel action. Fire it with doActionAsync().'],
    [doAction, 'synced', '"synced" is an action with a timeout. Fire it with doActionAsync().'],
    [applyFilters, 'saved', '"saved" is an action. Fire it with doAction().'],
    [applyFilters, 'price', '"price" is an async filter. Fire it with applyFiltersAsync().'],
  ] as const;
  for (const [fire, hook, message] of CASES) {
    it(`throws from ${fire.name}, even with no callbacks: ${message}`, () => {
      expect(() => fire(createAPI({ hooks }), hook, 1)).to.throw(TypeError, message);
    });
  }
});

describe('firing a hook the wrong way', () => {
  it('rejects an action that is awaited as a filter', async () => {
    const api: PluginAPI = new PluginAPI({ hooks });
    expect(await messageOf(api.applyFiltersAsync('saved', 1))).to.equal(
      '"saved" is an action. Fire it with doActionAsync().',
    );
  });

  it('rejects a filter that is awaited as an action', async () => {
    const api: PluginAPI = new PluginAPI({ hooks });
    expect(await messageOf(api.doActionAsync('title'))).to.equal(
      '"title" is a filter. Fire it with applyFiltersAsync().',
    );
  });

  it('throws as soon as the hook is bound', () => {
    const api: PluginAPI = new PluginAPI({ hooks });
    expect(() => api.bindFilter('price')).to.throw(TypeError, 'applyFiltersAsync()');
  });

  it('throws on a hook that is hot from being fired rightly', () => {
    const api: PluginAPI = new PluginAPI({ hooks });
    api.addFilter('title', (title) => title);
    heat(() => api.applyFilters('title', ''));
    expect(() => api.doAction('title', '')).to.throw(TypeError, 'applyFilters()');
  });

  it('calls no callback, and does not count as a run', () => {
    const api: PluginAPI = new PluginAPI({ hooks });
    const callback = sinon.spy();
    api.addAction('mailed', callback);
    errorOf(() => api.doAction('mailed'));
    sinon.assert.notCalled(callback);
    expect(api.didAction('mailed')).to.equal(0);
  });
});
