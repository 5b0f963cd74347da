import { getEventListeners } from 'node:events';
import { createHooks } from '@wordpress/hooks';
import { expect } from 'chai';
import sinon from 'sinon';
import { reactive } from 'vue';
import { EventManager, PluginAPI, Registry, type HookEngine } from '../../src/index.ts';
import { describeOnEngines } from '../support/engines.ts';

let log: string[];

class Cache {
  static getActions(): object {
    return { save: 'clear', init: ['warm', 0, 0] };
  }
  static getFilters(): object {
    return { title: { method: 'mark', id: 'cache/mark' } };
  }
  constructor(readonly name = 'cache') {}
  clear(id: number) {
    log.push(`${this.name} ${id}`);
  }
  warm() {}
  mark(title: string) {
    return `${title}*`;
  }
}

class Plain extends Cache {
  static override getFilters() {
    return {};
  }
}

describeOnEngines('EventManager', (engine) => {
  let manager: EventManager<HookEngine>;
  const save = () => {
    log = [];
    engine.doAction('save', 1, 2);
    return log;
  };
  beforeEach(() => (manager = new EventManager(engine.api)));
  afterEach(() => sinon.restore());

  it('attaches actions and filters, and knows its subscribers', () => {
    const cache = new Cache();
    manager.addSubscriber(cache);
    expect(save()).to.deep.equal(['cache 1']);
    expect(engine.applyFilters('title', 'a')).to.equal('a*');
    expect(engine.api.hasAction('init', [cache, 'warm'])).to.equal(0);
    expect(manager.hasSubscriber(cache)).to.equal(true);
    expect(manager.hasSubscriber(Cache)).to.equal(true);
    expect(manager.hasSubscriber(new Cache())).to.equal(false);
    expect(manager.getSubscribers()).to.have.members([cache]);
  });

  it('runs a subscriber once that is added twice, and two instances once each', () => {
    const a = new Plain('a');
    for (const each of [a, new Plain('b'), a]) manager.addSubscriber(each);
    expect(save()).to.deep.equal(['a 1', 'b 1']);
  });

  it('removes one method of one instance', () => {
    const [a, b] = [new Plain('a'), new Plain('b')];
    for (const each of [a, b]) manager.addSubscriber(each);
    expect(manager.removeSubscriber(a, { only: 'clear' })).to.equal(true);
    expect(manager.removeSubscriber(a, { only: 'clear' })).to.equal(false);
    expect(save()).to.deep.equal(['b 1']);
    expect(engine.api.hasAction('init', [a, 'warm'])).to.equal(0);
    expect(manager.hasSubscriber(a)).to.equal(true);
  });

  it('adds only the methods that are asked for', () => {
    manager.addSubscriber(new Cache(), { only: ['warm', 'mark'] });
    expect(save()).to.deep.equal([]);
    expect(engine.applyFilters('title', 'a')).to.equal('a*');
    expect(() => manager.addSubscriber(new Plain(), { only: 'claer' })).to.throw(
      'Plain.claer: the option "only" names it, but it is on no hook. The methods that are: "clear", "warm".',
    );
  });

  it('removes what was added even if the map has changed, and reads the map anew at each add', () => {
    const cache = new Plain();
    manager.addSubscriber(cache);
    sinon.stub(Cache, 'getActions').returns({ other: 'clear' });
    expect(manager.removeSubscriber(cache)).to.equal(true);
    expect(manager.removeSubscriber(cache)).to.equal(false);
    manager.addSubscriber(cache);
    expect(engine.api.hasAction('save')).to.equal(false);
    expect(engine.api.hasAction('other')).to.equal(true);
  });

  it('removes, given a class, every subscriber of exactly that class', () => {
    for (const each of [new Plain('a'), new Cache('parent'), new Plain('b'), Plain])
      manager.addSubscriber(each);
    manager.removeSubscriber(Plain);
    expect(save()).to.deep.equal(['parent 1']);
  });

  it('takes an empty map, and a frozen subscriber', () => {
    class Idle {
      static getActions = () => ({});
    }
    const idle = Object.freeze(new Idle());
    manager.addSubscriber(idle);
    expect(manager.hasSubscriber(idle)).to.equal(true);
    expect(manager.removeSubscriber(idle)).to.equal(true);
    expect(manager.hasSubscriber(idle)).to.equal(false);
  });

  it('hands itself to setEventManager before the hooks attach', () => {
    const setEventManager = sinon.spy(() => engine.api.hasAction('save'));
    manager.addSubscriber(Object.assign(new Cache(), { setEventManager }));
    sinon.assert.calledOnceWithExactly(
      setEventManager as sinon.SinonSpy,
      sinon.match.same(manager),
    );
    expect(setEventManager.returnValues).to.deep.equal([false]);
  });

  it('attaches nothing if the engine refuses one hook, and keeps what was there', () => {
    const second = new Cache('second');
    manager.addSubscriber(new Cache('first'));
    engine.api.addAction('init', [second, 'warm'], 0);
    expect(() => manager.addSubscriber(second)).to.throw(
      'Cache.mark on "title": id "cache/mark" is taken by Cache.mark.',
    );
    expect(save()).to.deep.equal(['first 1']);
    expect(manager.hasSubscriber(second)).to.equal(false);
    expect(engine.api.hasAction('init', [second, 'warm'])).to.equal(0);
  });

  it('attaches nothing if a method declares more parameters than it would get', () => {
    class Audit {
      static actions = { init: 'start', save: 'record' };
      start() {}
      record(_id: number, _title: string) {}
    }
    expect(() => manager.addSubscriber(Audit)).to.throw(TypeError, 'acceptedArgs: 2');
    expect(engine.api.hasAction('init')).to.equal(false);
  });

  it("works in Vue's reactive(), as a registry does", () => {
    const state = reactive({ manager, registry: new Registry(manager) });
    state.manager.addSubscriber(new Cache());
    state.registry.addFilter('title', (title: string) => `${title}!`);
    expect(engine.applyFilters('title', 'a')).to.equal('a*!');
  });

  it('arms a once callback again when its subscriber is added again', () => {
    const cache = new Plain();
    sinon.stub(Cache, 'getActions').returns({ save: { method: 'clear', once: true } });
    manager.addSubscriber(cache);
    expect(save()).to.deep.equal(['cache 1']);
    expect(save()).to.deep.equal([]);
    manager.addSubscriber(cache)();
    expect(save()).to.deep.equal([]);
    manager.addSubscriber(cache);
    expect(save()).to.deep.equal(['cache 1']);
  });

  describe('the function that addSubscriber returns', () => {
    it('removes what that call added, and nothing else', () => {
      const cache = new Cache();
      manager.addSubscriber(cache, { only: 'clear' });
      manager.addSubscriber(cache)();
      expect(save()).to.deep.equal(['cache 1']);
      expect(engine.api.hasFilter('title')).to.equal(false);
    });

    it('is harmless once its subscriber has gone and come again', () => {
      const cache = new Cache();
      const undo = manager.addSubscriber(cache);
      undo();
      expect(manager.getSubscribers()).to.deep.equal([]);
      manager.addSubscriber(cache);
      undo();
      expect(save()).to.deep.equal(['cache 1']);
      expect(manager.hasSubscriber(cache)).to.equal(true);
    });
  });

  describe('with a signal', () => {
    it('removes the subscriber at the abort, and adds none after it', () => {
      const controller = new AbortController();
      manager.addSubscriber(new Plain(), { signal: controller.signal });
      controller.abort();
      manager.addSubscriber(new Plain(), { signal: controller.signal })();
      expect(save()).to.deep.equal([]);
      expect(manager.getSubscribers()).to.deep.equal([]);
    });

    it('lets go of it when the subscriber is removed in another way', () => {
      const { signal } = new AbortController();
      manager.addSubscriber(new Cache(), { signal })();
      manager.addSubscriber(new Plain(), { signal });
      manager.removeSubscriber(Plain);
      expect(getEventListeners(signal, 'abort')).to.deep.equal([]);
    });
  });

  it('shares a static method among instances, until the last of them goes', () => {
    class Booter {
      static getActions = () => ({ save: 'boot' });
      static boot() {
        log.push(this.name);
      }
    }
    const [first, second] = [new Booter(), new Booter()].map((each) => manager.addSubscriber(each));
    expect(save()).to.deep.equal(['Booter']);
    expect(engine.api.hasAction('save', [Booter, 'boot'])).to.equal(10);
    first!();
    expect(save()).to.deep.equal(['Booter']);
    second!();
    expect(save()).to.deep.equal([]);
  });
});

describe('EventManager under sinon', () => {
  it('makes exactly the calls that one would write by hand', () => {
    const [manager, cache] = [new EventManager(), new Cache()];
    const [addAction, addFilter] = [
      sinon.spy(manager.api, 'addAction'),
      sinon.spy(manager.api, 'addFilter'),
    ];
    manager.addSubscriber(cache);
    expect(addAction.args).to.deep.equal([
      ['save', [cache, 'clear'], 10, 1],
      ['init', [cache, 'warm'], 0, 0],
    ]);
    expect(Reflect.get(addAction.args[0]![1], 0)).to.equal(cache);
    expect(addFilter.args).to.deep.equal([
      [
        'title',
        [cache, 'mark'],
        { priority: 10, acceptedArgs: 1, id: 'cache/mark', once: undefined },
      ],
    ]);
  });

  it('adds and removes on a stub of PluginAPI', () => {
    const [api, cache] = [sinon.createStubInstance(PluginAPI), new Plain()];
    const manager = new EventManager(api);
    manager.addSubscriber(cache);
    expect(manager.removeSubscriber(cache)).to.equal(true);
    expect(api.removeAction.args).to.deep.equal([
      ['save', [cache, 'clear'], 10],
      ['init', [cache, 'warm'], 0],
    ]);
  });
});

describe('a wrong call to EventManager', () => {
  class Forgetful {
    getActions() {}
  }
  const manager = new EventManager();
  const CASES: Record<string, () => unknown> = {
    'EventManager: api must be a PluginAPI or fromWordPressHooks(wp.hooks), not an object.': () =>
      new EventManager(createHooks() as never),
    'subscriber must be an object or a class, not an array.': () =>
      manager.addSubscriber([new Cache()]),
    'subscriber must be an object or a class, not null.': () =>
      manager.addSubscriber(null as never),
    'subscriber must be an object or a class, not "Cache".': () =>
      manager.removeSubscriber('Cache' as never),
    'Forgetful: getActions() must be static.': () => manager.addSubscriber(new Forgetful()),
    'Map: declares no hooks: give it a static getActions() or getFilters().': () =>
      manager.addSubscriber(new Map()),
    'Cache: "once" is not one of': () =>
      manager.addSubscriber(new Cache(), { once: true } as never),
    "only must be a method's name or a list": () =>
      manager.removeSubscriber(Cache, { only: [1] as never }),
  };
  for (const [message, call] of Object.entries(CASES)) {
    it(`says: ${message}`, () => void expect(call).to.throw(TypeError, message));
  }
});
