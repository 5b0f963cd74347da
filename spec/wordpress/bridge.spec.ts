import { getEventListeners } from 'node:events';
import * as globalHooks from '@wordpress/hooks';
import { expect } from 'chai';
import sinon from 'sinon';
import { EventManager } from '../../src/index.ts';
import { fromWordPressHooks, type WordPressBridge } from '../../src/wordpress/index.ts';

describe('fromWordPressHooks', () => {
  let hooks: ReturnType<typeof globalHooks.createHooks>;
  let bridge: WordPressBridge;
  const mark = (text: string) => `${text}!`;
  beforeEach(() => {
    hooks = globalHooks.createHooks();
    bridge = fromWordPressHooks(hooks);
  });
  afterEach(() => sinon.restore());

  it("sorts in among the package's own handlers, under valid and unique namespaces", () => {
    const complaint = sinon.stub(console, 'error');
    hooks.addFilter('title', 'theirs', (text: string) => `${text}?`);
    for (const priority of [5, 20])
      bridge.addFilter('title', [{ 'é "x"': mark }, 'é "x"'], priority);
    expect(hooks.applyFilters('title', '')).to.equal('!?!');
    expect(complaint.called).to.equal(false);
    expect(new Set(hooks.filters.title!.handlers.map(({ namespace }) => namespace)).size).to.equal(
      3,
    );
  });

  it('works on the module itself, which is what wp.hooks is', () => {
    fromWordPressHooks(globalHooks).addFilter('title', mark, { once: true });
    expect(globalHooks.applyFilters('title', 'a')).to.equal('a!');
    expect(globalHooks.applyFilters('title', 'a')).to.equal('a');
  });

  it('holds a callback once, in its place and with its new options, also through a second bridge', () => {
    const join = (...parts: string[]) => parts.join('');
    bridge.addFilter('title', join);
    bridge.addFilter('title', mark);
    fromWordPressHooks(Object.create(hooks)).addFilter('title', join, 10, 2);
    expect(hooks.applyFilters('title', 'a', 'b', 'c')).to.equal('ab!');
  });

  it('keeps ids and signals', () => {
    const controller = new AbortController();
    bridge.addFilter('title', mark, { id: 'mark', priority: 0 });
    bridge.addAction('save', mark, { signal: controller.signal });
    controller.abort();
    bridge.addAction('save', mark, { signal: controller.signal });
    expect(bridge.hasFilter('title', '@mark')).to.equal(0);
    expect(bridge.removeFilter('title', '@mark')).to.equal(true);
    expect(bridge.removeFilter('other', mark)).to.equal(false);
    expect(bridge.hasFilter('title')).to.equal(false);
    expect(bridge.hasAction('save')).to.equal(false);
  });

  it('notices what is removed through the package', () => {
    const { signal } = new AbortController();
    bridge.addFilter('title', mark, { signal });
    bridge.addFilter('title', String);
    hooks.removeAllFilters('title', '');
    expect(bridge.hasFilter('title', mark)).to.equal(false);
    expect(getEventListeners(signal, 'abort')).to.deep.equal([]);
    bridge.addFilter('title', mark);
    expect(hooks.applyFilters('title', 'a')).to.equal('a!');
  });

  for (const hook of ['a/b', 'café', '__proto__', '1st', 'all']) {
    it(`throws for the hook name "${hook}"`, () => {
      expect(() => bridge.addAction(hook, mark)).to.throw(
        `mark: hook must be a name for @wordpress/hooks`,
      );
    });
  }

  it("adds neither of a subscriber's filters if a hookAdded listener throws", () => {
    const manager = new EventManager(bridge);
    hooks.addAction('hookAdded', 'theirs', (hook: string) => {
      if (hook === 'footer') throw new Error('Boom.');
    });
    expect(() => manager.addSubscriber({ filter__title: mark, filter__footer: mark })).to.throw(
      'Boom.',
    );
    for (const hook of ['title', 'footer']) {
      expect(hooks.applyFilters(hook, 'a')).to.equal('a');
      expect(bridge.hasFilter(hook)).to.equal(false);
    }
  });

  it('refuses a callback that declares more parameters than it would get', () => {
    const total = (cents: number, quantity: number) => cents * quantity;
    expect(() => bridge.addFilter('price', total)).to.throw('acceptedArgs: 2');
  });

  it('needs the package', () => {
    expect(() => fromWordPressHooks({} as never)).to.throw('hooks must be wp.hooks');
  });

  describe('differs from PluginAPI, as the docs say:', () => {
    it('actions and filters are apart', () => {
      bridge.addAction('title', mark);
      expect(hooks.applyFilters('title', 'a')).to.equal('a');
    });

    it('a change at the running priority counts at once', () => {
      bridge.addFilter('title', (text) => bridge.addFilter('title', mark) && text);
      expect(hooks.applyFilters('title', 'a')).to.equal('a!');
    });

    it("the package's own hasAction stays true", () => {
      bridge.addAction('save', mark);
      bridge.removeAction('save', mark);
      expect(hooks.hasAction('save')).to.equal(true);
      expect(bridge.hasAction('save')).to.equal(false);
    });
  });
});
