import { expect } from 'chai';
import sinon from 'sinon';
import {
  defineAction,
  defineFilter,
  defineHooks,
  EventManager,
  Filter,
  Hook,
  PluginAPI,
  Registry,
} from '../../src/index.ts';
import { messageOf } from '../support/helpers.ts';
import { activate } from './helpers.ts';
import { describeEachWay } from './ways-to-fire.ts';

const hooks = defineHooks({
  title: defineFilter({ formerly: ['heading', 'caption'] }),
  saved: defineAction({ formerly: 'stored' }),
});
const append = (mark: string) => (text: string) => text + mark;
const shout = append('!');

let onDeprecated: sinon.SinonSpy;
let api: PluginAPI;
const title = () => api.applyFilters('title', 'a');

function createStrictAPI() {
  onDeprecated = sinon.spy();
  api = new PluginAPI({ hooks, strict: true, onDeprecated });
}

describeEachWay('a former name', ({ createAPI, applyFilters, doAction }) => {
  beforeEach(() => (api = createAPI({ hooks, strict: true })));

  for (const name of ['title', 'heading']) {
    it(`shares one list with the new name, fired as ${name}`, () => {
      api.addFilter('heading', append('3'), 30);
      api.addFilter('title', append('2'), 20);
      api.addFilter('caption', append('1'));
      expect(applyFilters(api, name, '')).to.equal('123');
    });
  }

  it('keeps before and after between old and new callbacks', () => {
    api.addFilter('title', append('2'), { id: 'new' });
    api.addFilter('heading', append('1'), { id: 'old', before: 'new' });
    api.addFilter('title', append('0'), { before: 'old' });
    expect(applyFilters(api, 'title', '')).to.equal('012');
  });

  it('runs and is counted under the new name', () => {
    const seen = sinon.spy();
    api.addAction('saved', () => seen(api.currentAction(), api.doingAction('stored')));
    doAction(api, 'stored');
    sinon.assert.calledOnceWithExactly(seen, 'saved', true);
    expect([api.didAction('saved'), api.didAction('stored')]).to.deep.equal([1, 1]);
  });
});

describe('a former name', () => {
  beforeEach(createStrictAPI);

  it('warns of an add, and gives the new name', () => {
    api.addFilter('heading', String);
    expect(onDeprecated.args).to.deep.equal([
      ['String on "heading": this hook is now named "title". Use that name.'],
    ]);
  });

  it('does not make the new name warn', () => {
    api.addFilter('title', shout);
    sinon.assert.notCalled(onDeprecated);
  });

  it('fires async runs', async () => {
    api.addFilter('title', shout);
    expect(await api.applyFiltersAsync('heading', 'a')).to.equal('a!');
  });

  it("keeps the definition's rules", () => {
    expect(() => api.doAction('heading')).to.throw('"title" is a filter');
  });

  it('is the new name to all and to getHooks', () => {
    const all = sinon.spy();
    api.addAction('all', all);
    api.addFilter('heading', shout);
    api.applyFilters('heading', 'a');
    sinon.assert.calledOnceWithExactly(all, 'title', 'a');
    expect(api.getHooks()).to.deep.equal(['all', 'title']);
  });

  const USES: Record<string, [use: () => unknown, result: unknown]> = {
    hasFilter: [() => api.hasFilter('heading', shout), 10],
    getCallbacks: [() => api.getCallbacks('heading').length, 1],
    removeFilter: [() => api.removeFilter('heading', shout) && title(), 'a'],
    'a removal by id': [() => api.removeFilter('heading', '@shout') && title(), 'a'],
    removeAllFilters: [() => api.removeAllFilters('heading') && title(), 'a'],
    'adding again': [() => api.addFilter('heading', shout) && title(), 'a!'],
  };
  for (const [method, [use, result]] of Object.entries(USES)) {
    it(`finds a callback of the new name in ${method}`, () => {
      api.addFilter('title', shout, { id: 'shout' });
      expect(use()).to.equal(result);
    });
  }

  it('tells onChange of a change by the new name', () => {
    const listener = sinon.spy();
    api.onChange('heading', listener);
    api.addFilter('title', shout);
    sinon.assert.calledOnce(listener);
  });

  it("lets a plugin remove the host's callback until it is deactivated", async () => {
    api.addFilter('title', shout);
    const plugins = await activate(api, {
      name: 'quiet',
      setup: ({ api }) => api.removeFilter('heading', shout),
    });
    expect(title()).to.equal('a');
    await plugins.deactivate('quiet');
    expect(title()).to.equal('a!');
  });

  it('lets a plugin undo its removal by the other name', async () => {
    api.addFilter('title', shout);
    await activate(api, {
      name: 'undecided',
      setup({ api }) {
        api.removeFilter('heading', shout);
        api.addFilter('title', shout);
      },
    });
    expect(title()).to.equal('a!');
  });

  it('lets a plugin remove its own callback by the other name', async () => {
    await activate(api, {
      name: 'undecided',
      setup({ api }) {
        api.addFilter('heading', shout);
        api.removeFilter('title', shout);
      },
    });
    expect(title()).to.equal('a');
  });

  it('lets a registry remove its own callback by the other name', () => {
    const registry = new Registry(new EventManager(api));
    registry.addFilter('heading', shout);
    registry.removeFilter('title', shout);
    registry.deregister();
    registry.register();
    expect(title()).to.equal('a');
  });

  it("keeps a subscriber's callback its own when the host moves it by the other name", () => {
    const manager = new EventManager(api);
    const subscriber = { filter__heading: shout };
    manager.addSubscriber(subscriber);
    api.removeFilter('title', [subscriber, 'filter__heading']);
    api.addFilter('caption', [subscriber, 'filter__heading'], 20);
    manager.removeSubscriber(subscriber);
    expect(title()).to.equal('a');
  });

  it('lets a subscriber keep its place when its next version uses the new name', () => {
    const manager = new EventManager(api);
    const old = { filter__heading: append('1') };
    manager.addSubscriber(old);
    api.addFilter('title', shout);
    manager.replaceSubscriber(old, { filter__title: append('2') });
    expect(title()).to.equal('a2!');
  });
});

describe('a former name, declared in', () => {
  beforeEach(createStrictAPI);

  class Seo {
    shout(text: string) {
      return `${text}!`;
    }
  }
  class WithMap extends Seo {
    static filters = { heading: 'shout' };
  }
  class WithGetter extends Seo {
    static getFilters() {
      return { heading: 'shout' };
    }
  }
  class WithBothNames extends Seo {
    static filters = { heading: 'shout', title: 'shout' };
  }
  class WithDecorator {
    @Filter('heading')
    shout(text: string) {
      return `${text}!`;
    }
  }
  @Hook('heading', { method: 'shout' })
  class WithClassDecorator extends Seo {}

  /** Each adds `shout`, and returns a function that removes it. */
  const STYLES: Record<string, (manager: EventManager) => () => unknown> = {
    'a static map': (manager) => manager.addSubscriber(WithMap),
    'getFilters()': (manager) => manager.addSubscriber(new WithGetter()),
    'a map that has both names': (manager) => manager.addSubscriber(WithBothNames),
    'a decorator on the method': (manager) => manager.addSubscriber(WithDecorator),
    'a decorator on the class': (manager) => manager.addSubscriber(WithClassDecorator),
    "a method's name": (manager) => manager.addSubscriber({ filter__heading: shout }),
    addLazySubscriber: (manager) =>
      manager.addLazySubscriber(() => Seo, [{ kind: 'filter', hook: 'heading', method: 'shout' }]),
    'a registry'(manager) {
      const registry = new Registry(manager);
      registry.addFilter('heading', shout);
      return () => registry.deregister();
    },
  };
  for (const [style, add] of Object.entries(STYLES)) {
    it(`${style}, warns, runs once, and goes with its owner`, () => {
      const remove = add(new EventManager(api));
      sinon.assert.calledWithMatch(onDeprecated, 'on "heading"');
      expect(title()).to.equal('a!');
      remove();
      expect(title()).to.equal('a');
    });
  }
});

describe('formerly is refused', () => {
  beforeEach(createStrictAPI);

  const renamed = defineFilter({ formerly: 'heading' });
  const MISTAKES = {
    'for a name that is defined': [{ title: renamed, heading: defineFilter() }, 'still in use'],
    'for a name that two hooks claim': [{ title: renamed, label: renamed }, 'still in use'],
    'for a built-in name': [{ title: defineFilter({ formerly: 'all' }) }, 'still in use'],
    'on a pattern': [{ 'title_*': renamed }, 'exact names'],
    'for a pattern': [{ title: defineFilter({ formerly: 'heading_*' }) }, 'exact names'],
  } as const;
  for (const [when, [definitions, message]] of Object.entries(MISTAKES)) {
    it(when, () => expect(() => defineHooks(definitions as never)).to.throw(TypeError, message));
  }

  it("in a plugin's hooks", async () => {
    const own = defineHooks({ 'seo/title': defineFilter({ formerly: 'seo/heading' }) });
    expect(await messageOf(activate(api, { name: 'seo', hooks: own as never }))).to.contain(
      'formerly',
    );
  });

  it('as the name of a hook that a plugin defines', async () => {
    const own = defineHooks({ heading: defineFilter() });
    expect(await messageOf(activate(api, { name: 'seo', hooks: own as never }))).to.contain(
      'cannot define "heading", since the host has defined "title"',
    );
  });
});
