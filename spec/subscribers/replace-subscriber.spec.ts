import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'chai';
import sinon from 'sinon';
import {
  EventManager,
  PluginAPI,
  Registry,
  Shortcodes,
  type CallbackOptions,
  type DeclarationInit,
} from '../../src/index.ts';
import { describeOnEngines } from '../support/engines.ts';
import { heat } from '../support/helpers.ts';

type Options = Omit<CallbackOptions, 'signal'>;

/** A subscriber that appends its name to the list that the filter `price` is given. */
function step(name: string, options: Options = {}) {
  class Step {
    static filters = { price: { method: 'append', ...options } };
    append(names: string[]) {
      return [...names, name];
    }
  }
  return new Step();
}

describeOnEngines('replaceSubscriber', (engine) => {
  const run = () => engine.applyFilters('price', []);
  let manager: EventManager<typeof engine.api>;
  let old: object;
  beforeEach(() => {
    manager = new EventManager(engine.api);
    manager.addSubscriber((old = step('old', { id: 'tax' })));
  });

  it('removes the old subscriber and adds the new one', () => {
    const next = step('new');
    manager.replaceSubscriber(old, next);
    expect(run()).to.deep.equal(['new']);
    expect(manager.getSubscribers()).to.have.members([next]);
  });

  it("lets the new one reuse the old one's ids", () => {
    manager.replaceSubscriber(old, step('new', { id: 'tax', priority: 20 }));
    expect(engine.api.hasFilter('price', '@tax')).to.equal(20);
  });

  it('takes classes', () => {
    manager.replaceSubscriber(old.constructor, step('new').constructor);
    expect(run()).to.deep.equal(['new']);
  });

  it('returns a function that removes the new one, and does not bring back the old', () => {
    manager.replaceSubscriber(old, step('new'))();
    expect(run()).to.deep.equal([]);
  });

  it("takes addSubscriber's options", () => {
    const controller = new AbortController();
    manager.replaceSubscriber(old, step('new'), { signal: controller.signal });
    controller.abort();
    expect(run()).to.deep.equal([]);
  });

  it('does nothing for a signal that has aborted', () => {
    manager.replaceSubscriber(old, step('new'), { signal: AbortSignal.abort() });
    expect(run()).to.deep.equal(['old']);
  });

  it('throws if the old one is not added', () => {
    expect(() => manager.replaceSubscriber(step('other'), step('new'))).to.throw(
      TypeError,
      'Step: is not added, so it cannot be replaced. Use addSubscriber().',
    );
  });

  it('keeps the old one if the new one declares something wrong', () => {
    expect(() => manager.replaceSubscriber(old, step('new', { priority: NaN }))).to.throw(
      TypeError,
    );
    expect(run()).to.deep.equal(['old']);
  });

  it('keeps the old one in its place if the new one cannot be attached', () => {
    manager.addSubscriber(step('round', { id: 'round' }));
    expect(() => manager.replaceSubscriber(old, step('new', { id: 'round' }))).to.throw(TypeError);
    expect(run()).to.deep.equal(['old', 'round']);
    expect(manager.hasSubscriber(old)).to.equal(true);
  });

  it('can replace a subscriber with itself', () => {
    manager.replaceSubscriber(old, old);
    expect(run()).to.deep.equal(['old']);
  });
});

describe('replaceSubscriber', () => {
  const run = () => manager.api.applyFilters('price', []);
  let manager: EventManager;
  beforeEach(() => (manager = new EventManager()));

  function add<Subscriber extends object>(subscriber: Subscriber) {
    manager.addSubscriber(subscriber);
    return subscriber;
  }

  it("gives the new one the old one's place among equal priorities", () => {
    const old = add(step('old'));
    add(step('round'));
    manager.replaceSubscriber(old, step('new'));
    expect(run()).to.deep.equal(['new', 'round']);
  });

  it("refuses a registry's subscriber, and points to the right call", () => {
    const old = step('old');
    new Registry(manager).parse(old);
    expect(() => manager.replaceSubscriber(old, step('new'))).to.throw(
      'Use removeAll() and parse()',
    );
  });

  it('keeps a callback that is in both where it is, also for a run in flight', async () => {
    class Tax {
      static filters = { price: 'append' };
      static append(names: string[]) {
        return [...names, 'shared'];
      }
    }
    manager.api.addFilter('price', (names) => nextTurn(names));
    const old = add(new Tax());
    add(step('round'));
    const inFlight = manager.api.applyFiltersAsync('price', []);
    manager.replaceSubscriber(old, new Tax());
    expect(await inFlight).to.deep.equal(['shared', 'round']);
  });

  it('takes effect on a hook that is hot and bound', () => {
    const old = add(step('old'));
    const filterPrice = manager.api.bindFilter('price');
    heat(() => filterPrice([]));
    manager.replaceSubscriber(old, step('new'));
    expect(filterPrice([])).to.deep.equal(['new']);
  });

  it("has others' constraints follow a reused id", () => {
    add(step('round', { after: 'tax' }));
    const old = add(step('old', { id: 'tax' }));
    manager.replaceSubscriber(old, step('new', { id: 'tax', priority: 99 }));
    expect(run()).to.deep.equal(['new', 'round']);
  });

  it('keeps the old one if the new one would leave no possible order', () => {
    add(step('round', { id: 'round', after: 'tax' }));
    const old = add(step('old', { id: 'tax' }));
    expect(() =>
      manager.replaceSubscriber(old, step('new', { id: 'tax', after: 'round' })),
    ).to.throw(TypeError);
    expect(run()).to.deep.equal(['old', 'round']);
  });

  it("keeps the old one's undo function working after a failure", () => {
    const old = step('old');
    const undo = manager.addSubscriber(old);
    add(step('round', { id: 'round' }));
    expect(() => manager.replaceSubscriber(old, step('new', { id: 'round' }))).to.throw(TypeError);
    undo();
    expect(run()).to.deep.equal(['round']);
  });

  it("leaves the new one alone when the old one's undo function is called", () => {
    const old = step('old');
    const undo = manager.addSubscriber(old);
    manager.replaceSubscriber(old, step('new'));
    undo();
    expect(run()).to.deep.equal(['new']);
  });

  it('swaps shortcodes too', () => {
    const shortcodes = new Shortcodes();
    const declarations: DeclarationInit[] = [{ kind: 'shortcode', hook: 'note', method: 'render' }];
    const old = { render: () => 'old' };
    manager = new EventManager(new PluginAPI(), { shortcodes });
    manager.addSubscriber(old, { declarations });
    manager.replaceSubscriber(old, { render: () => 'new' }, { declarations });
    expect(shortcodes.doShortcode('[note]')).to.equal('new');
  });

  it('removes and then adds on another engine', () => {
    const api = sinon.createStubInstance(PluginAPI);
    const stubbed = new EventManager(api as never);
    const [old, next] = [step('old'), step('new')];
    stubbed.addSubscriber(old);
    api.addFilter.resetHistory();
    stubbed.replaceSubscriber(old, next);
    sinon.assert.callOrder(api.removeFilter, api.addFilter);
    sinon.assert.calledOnceWithExactly(api.addFilter, 'price', [next, 'append'], 10, 1);
  });

  describe('while an async run waits at priority 10', () => {
    /** The names that the run gathers, if the subscribers replace each other while it waits. */
    async function replaceInFlight(first: object, ...replacements: object[]) {
      const replaceAll = async (names: string[]) => {
        await nextTurn();
        replacements.reduce((old, next) => (manager.replaceSubscriber(old, next), next), first);
        return names;
      };
      manager.api.addFilter('price', replaceAll);
      add(first);
      return manager.api.applyFiltersAsync('price', []);
    }

    for (const from of [1, 10, 15]) {
      for (const to of [5, 10, 20]) {
        it(`finishes with the old callback, at ${from}, if the new one is at ${to}`, async () => {
          const names = await replaceInFlight(
            step('old', { priority: from }),
            step('new', { priority: to }),
          );
          expect(names).to.deep.equal(['old']);
        });
      }
    }

    it('finishes with the first of several versions', async () => {
      expect(await replaceInFlight(step('v1'), step('v2'), step('v3'))).to.deep.equal(['v1']);
    });

    it('sees a removal but no addition on the hook that was upgraded', async () => {
      manager.api.addFilter('price', (names) => nextTurn(names));
      const old = add(step('old'));
      const removed = add(step('removed', { priority: 20 }));
      const inFlight = manager.api.applyFiltersAsync('price', []);
      manager.replaceSubscriber(old, step('new'));
      manager.removeSubscriber(removed);
      add(step('added', { priority: 30 }));
      expect(await inFlight).to.deep.equal(['old']);
    });

    it('calls only the old callback if that is the one it waits for', async () => {
      const old = {
        async append(names: string[]) {
          await nextTurn();
          manager.replaceSubscriber(old, step('new', { priority: 20 }));
          return [...names, 'old'];
        },
      };
      manager.addSubscriber(old, {
        declarations: [{ kind: 'filter', hook: 'price', method: 'append' }],
      });
      expect(await manager.api.applyFiltersAsync('price', [])).to.deep.equal(['old']);
    });
  });
});
