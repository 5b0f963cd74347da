import { expect } from 'chai';
import sinon from 'sinon';
import { EventManager, PluginAPI, Registry, type HookEngine } from '../../src/index.ts';
import {
  createCustomEngine,
  describeOnAnyEngine,
  describeOnEngines,
  type Engine,
} from '../support/engines.ts';

/** Adds its letter to the title, and then the suffix if it is given one. */
class Letter {
  static filters: object = { title: 'add' };
  constructor(readonly letter = 'L') {}
  add(title: string, suffix = '') {
    return title + this.letter + suffix;
  }
}

/** Fails on its second declaration, once `takeId` has been called. */
class Clashing extends Letter {
  static override filters = { title: ['add', 10, 2], footer: { method: 'add', id: 'taken' } };
}

class Brand {
  static filters = { title: 'add' };
  static add(title: string) {
    return `${title}B`;
  }
}

const mark = (title: string) => `${title}!`;
const takeId = ({ api }: Engine) => api.addFilter('footer', mark, { id: 'taken' });
const titleOn = (engine: Engine) => engine.applyFilters('title', '', '+');

describeOnAnyEngine('a failed operation', (engine) => {
  let manager: EventManager<HookEngine>;
  const fail = (operation: () => unknown) => expect(operation).to.throw('id "taken" is taken');
  beforeEach(() => {
    manager = new EventManager(engine.api);
    takeId(engine);
  });

  it('takes back what it had added', () => {
    fail(() => manager.addSubscriber(new Clashing()));
    expect(engine.api.hasFilter('title')).to.equal(false);
    expect(manager.getSubscribers()).to.deep.equal([]);
  });

  it('leaves an earlier call able to undo what it added', () => {
    const letter = new Letter();
    const undo = manager.addSubscriber(letter);
    const declarations = [{ kind: 'filter', hook: 'footer', method: 'add', id: 'taken' }] as const;
    fail(() => manager.addSubscriber(letter, { declarations }));
    expect(titleOn(engine)).to.equal('L');
    undo();
    expect(titleOn(engine)).to.equal('');
  });

  it('keeps the subscriber that was to be replaced', () => {
    const old = new Letter('a');
    const undo = manager.addSubscriber(old);
    fail(() => manager.replaceSubscriber(old, new Clashing()));
    expect(titleOn(engine)).to.equal('a');
    undo();
    expect(titleOn(engine)).to.equal('');
  });

  it('leaves a registry able to remove a once callback that it shares with that subscriber', () => {
    const old = new Letter('a');
    const registry = new Registry(manager);
    registry.addFilter('title', [old, 'add'], { once: true });
    manager.addSubscriber(old);
    fail(() => manager.replaceSubscriber(old, new Clashing()));
    expect(registry.removeFilter('title', [old, 'add'])).to.equal(true);
  });

  it('leaves a registry off, and able to register once the cause has gone', () => {
    const registry = new Registry(manager, { defer: true });
    registry.addFilter('title', mark);
    registry.parse(new Clashing());
    fail(() => registry.register());
    registry.parse(new Letter('a'));
    expect(titleOn(engine)).to.equal('');

    engine.api.removeFilter('footer', mark);
    registry.register();
    expect(titleOn(engine)).to.equal('!L+a');
  });

  it('is not remembered by a registry', () => {
    const registry = new Registry(manager);
    fail(() => registry.parse(new Clashing()));
    engine.api.removeFilter('footer', mark);
    registry.deregister();
    registry.register();
    expect(titleOn(engine)).to.equal('');
  });

  it('does not bring back a subscriber whose signal aborted on the way', () => {
    const controller = new AbortController();
    manager.addSubscriber(new Letter(), { signal: controller.signal });
    const aborting = Object.assign(new Clashing(), { setEventManager: () => controller.abort() });
    fail(() => manager.addSubscriber(aborting));
    expect(titleOn(engine)).to.equal('');
  });

  it('leaves no callback without an owner if a registry was emptied on the way', () => {
    const registry = new Registry(manager);
    registry.addFilter('title', mark);
    const emptying = Object.assign(new Clashing(), { setEventManager: () => registry.removeAll() });
    fail(() => manager.addSubscriber(emptying));
    registry.removeAll();
    expect(titleOn(engine)).to.equal('');
  });
});

describeOnAnyEngine('a callback with several claims', (engine) => {
  let manager: EventManager<HookEngine>;
  beforeEach(() => (manager = new EventManager(engine.api)));

  it('stays until the last manager lets go of it', () => {
    const undoFirst = manager.addSubscriber(new Brand());
    const undoSecond = new EventManager(engine.api).addSubscriber(new Brand());
    undoFirst();
    expect(titleOn(engine)).to.equal('B');
    undoSecond();
    expect(titleOn(engine)).to.equal('');
  });

  it('stays until the last registry lets go of it', () => {
    const letter = new Letter();
    const [first, second] = [new Registry(manager), new Registry(manager)];
    first.parse(letter);
    second.parse(letter);
    first.deregister();
    expect(titleOn(engine)).to.equal('L');
    second.deregister();
    expect(titleOn(engine)).to.equal('');
  });

  it('stays through removeSubscriber while another subscriber claims it', () => {
    const brand = new Brand();
    manager.addSubscriber(brand);
    new EventManager(engine.api).addSubscriber(new Brand());
    manager.removeSubscriber(brand);
    expect(titleOn(engine)).to.equal('B');
  });

  it('keeps its place when the first claim goes', () => {
    const undo = manager.addSubscriber(new Brand());
    engine.api.addFilter('title', mark);
    manager.addSubscriber(new Brand());
    undo();
    expect(titleOn(engine)).to.equal('B!');
  });

  it('stays for a registry that found it there', () => {
    const letter = new Letter();
    const undo = manager.addSubscriber(letter);
    new Registry(manager).addFilter('title', [letter, 'add']);
    undo();
    expect(titleOn(engine)).to.equal('L');
  });
});

/** Each adds a subscriber, and gives a function that takes that back. */
const WAYS_TO_ADD: Record<string, (to: EventManager<HookEngine>, added: object) => () => void> = {
  'an undo function': (manager, subscriber) => manager.addSubscriber(subscriber),
  'an aborted signal'(manager, subscriber) {
    const controller = new AbortController();
    manager.addSubscriber(subscriber, { signal: controller.signal });
    return () => controller.abort();
  },
  'a registry'(manager, subscriber) {
    const registry = new Registry(manager);
    registry.parse(subscriber);
    return () => registry.deregister();
  },
};

for (const [way, add] of Object.entries(WAYS_TO_ADD)) {
  describeOnAnyEngine(way, (engine) => {
    let manager: EventManager<HookEngine>;
    let letter: Letter;
    beforeEach(() => {
      manager = new EventManager(engine.api);
      letter = new Letter();
    });

    it('removes what it added', () => {
      add(manager, letter)();
      expect(titleOn(engine)).to.equal('');
      expect(manager.hasSubscriber(letter)).to.equal(false);
    });

    it('leaves a method that had been added by hand', () => {
      engine.api.addFilter('title', [letter, 'add']);
      add(manager, letter)();
      expect(titleOn(engine)).to.equal('L');
    });

    it('leaves a subscriber that had been added before', () => {
      manager.addSubscriber(letter);
      add(manager, letter)();
      expect(titleOn(engine)).to.equal('L');
    });

    it('removes a method that was unhooked and hooked again', () => {
      const takeBack = add(manager, letter);
      engine.api.removeFilter('title', [letter, 'add']);
      engine.api.addFilter('title', [letter, 'add']);
      takeBack();
      expect(titleOn(engine)).to.equal('');
    });
  });
}

describeOnAnyEngine("a registry's own callback", (engine) => {
  let registry: Registry;
  beforeEach(() => (registry = new Registry(new EventManager(engine.api))));

  it('goes at deregister()', () => {
    registry.addFilter('title', mark);
    registry.deregister();
    expect(titleOn(engine)).to.equal('');
  });

  it('goes when its signal aborts', () => {
    const controller = new AbortController();
    registry.addFilter('title', mark, { signal: controller.signal });
    controller.abort();
    expect(titleOn(engine)).to.equal('');
  });

  it('does not come back after its one call', () => {
    registry.addFilter('title', mark, { once: true });
    titleOn(engine);
    registry.deregister();
    registry.register();
    expect(titleOn(engine)).to.equal('');
  });
});

describeOnAnyEngine('addSubscriber and removeSubscriber', (engine) => {
  let manager: EventManager<HookEngine>;
  beforeEach(() => (manager = new EventManager(engine.api)));

  it('remove a method that had been added by hand first', () => {
    const letter = new Letter();
    engine.api.addFilter('title', [letter, 'add']);
    manager.addSubscriber(letter);
    manager.removeSubscriber(letter);
    expect(titleOn(engine)).to.equal('');
  });

  it('remove a subscriber that a registry added', () => {
    const letter = new Letter();
    new Registry(manager).parse(letter);
    manager.removeSubscriber(letter);
    expect(titleOn(engine)).to.equal('');
  });

  it('add nothing if setEventManager aborts the signal', () => {
    const controller = new AbortController();
    const letter = Object.assign(new Letter(), { setEventManager: () => controller.abort() });
    manager.addSubscriber(letter, { signal: controller.signal });
    expect(titleOn(engine)).to.equal('');
  });

  it('let setEventManager add a callback and fire it', () => {
    const setEventManager = sinon.spy(() => {
      engine.api.addFilter('title', mark);
      return titleOn(engine);
    });
    manager.addSubscriber(Object.assign(new Letter(), { setEventManager }));
    expect(setEventManager.returnValues).to.deep.equal(['!']);
  });
});

describeOnEngines('a method that had been added by hand', (engine) => {
  let letter: Letter;
  beforeEach(() => (letter = new Letter()));

  it('gets its own options back at an undo', () => {
    engine.api.addFilter('title', [letter, 'add'], { id: 'mine', acceptedArgs: 2 });
    new EventManager(engine.api).addSubscriber(letter)();
    expect(engine.api.hasFilter('title', '@mine')).to.equal(10);
    expect(titleOn(engine)).to.equal('L+');
  });

  it('keeps its id, its arguments and its place after a failed add', () => {
    const clashing = new Clashing();
    takeId(engine);
    engine.api.addFilter('title', [clashing, 'add'], { id: 'mine' });
    engine.api.addFilter('title', mark);
    expect(() => new EventManager(engine.api).addSubscriber(clashing)).to.throw('is taken');
    expect(engine.api.hasFilter('title', '@mine')).to.equal(10);
    expect(titleOn(engine)).to.equal('L!');
  });

  it('outlasts its claims after a failed replaceSubscriber', () => {
    const [first, second] = [new EventManager(engine.api), new EventManager(engine.api)];
    takeId(engine);
    engine.api.addFilter('title', [letter, 'add']);
    const undos = [first.addSubscriber(letter), second.addSubscriber(letter)];
    expect(() => first.replaceSubscriber(letter, new Clashing())).to.throw('is taken');
    for (const undo of undos) undo();
    expect(titleOn(engine)).to.equal('L');
  });

  it('goes with the subscriber if its own signal has aborted since', () => {
    const controller = new AbortController();
    engine.api.addFilter('title', [letter, 'add'], { signal: controller.signal });
    const undo = new EventManager(engine.api).addSubscriber(letter);
    controller.abort();
    expect(titleOn(engine)).to.equal('L');
    undo();
    expect(titleOn(engine)).to.equal('');
  });
});

describeOnEngines('a method that is unhooked', (engine) => {
  it('comes back to its owner, also if an add has failed in between', () => {
    const clashing = new Clashing();
    const manager = new EventManager(engine.api);
    const undo = manager.addSubscriber(clashing);
    engine.api.removeFilter('title', [clashing, 'add']);
    engine.api.removeFilter('footer', [clashing, 'add']);
    takeId(engine);
    expect(() => manager.addSubscriber(clashing)).to.throw('is taken');
    engine.api.addFilter('title', [clashing, 'add'], 10, 2);
    undo();
    expect(titleOn(engine)).to.equal('');
  });
});

describeOnEngines('a method that other code moves to another priority', (engine) => {
  for (const [way, add] of Object.entries(WAYS_TO_ADD)) {
    it(`still goes with ${way}`, () => {
      const letter = new Letter();
      const takeBack = add(new EventManager(engine.api), letter);
      engine.api.removeFilter('title', [letter, 'add']);
      engine.api.addFilter('title', [letter, 'add'], 20);
      takeBack();
      expect(titleOn(engine)).to.equal('');
    });
  }
});

describe('a method that unhooks itself, saves and hooks itself again', () => {
  let api: PluginAPI;
  let saves: number;
  class Saver {
    static actions = { save: 'save' };
    save() {
      saves++;
      api.removeAction('save', [this, 'save']);
      api.doAction('save');
      api.addAction('save', [this as Saver, 'save']);
    }
  }
  beforeEach(() => {
    api = new PluginAPI();
    saves = 0;
  });

  for (const [form, subscriber] of Object.entries({
    'an instance': new Saver(),
    'a class': Saver,
  })) {
    it(`is still its subscriber's, if that is ${form}`, () => {
      const undo = new EventManager(api).addSubscriber(subscriber);
      api.doAction('save');
      expect(saves).to.equal(1);
      expect(api.getCallbacks('save')[0]!.subscriber).to.equal(subscriber);
      undo();
      expect(api.hasAction('save')).to.equal(false);
    });
  }
});

describe('adding, finding and removing one subscriber', () => {
  it('looks at none of the others, and asks the engine about none of them', () => {
    const { api } = createCustomEngine();
    const manager = new EventManager(api);
    const get = sinon.spy(Reflect.get);
    for (let count = 0; count < 20; count++)
      manager.addSubscriber(new Proxy(new Letter(), { get }));
    const hasFilter = sinon.spy(api, 'hasFilter');
    get.resetHistory();

    manager.addSubscriber(Brand);
    manager.hasSubscriber(Brand);
    manager.removeSubscriber(Brand);
    sinon.assert.notCalled(get);
    sinon.assert.alwaysCalledWith(hasFilter, 'title', [Brand, 'add']);
  });
});

describe('ownership on a stub of PluginAPI', () => {
  let api: sinon.SinonStubbedInstance<PluginAPI>;
  let manager: EventManager<HookEngine>;
  beforeEach(() => {
    api = sinon.createStubInstance(PluginAPI);
    manager = new EventManager(api);
  });

  for (const [way, add] of Object.entries(WAYS_TO_ADD)) {
    it(`makes the calls that one would write by hand, with ${way}`, () => {
      const letter = new Letter();
      add(manager, letter)();
      expect(api.addFilter.args).to.deep.equal([['title', [letter, 'add'], 10, 1]]);
      expect(api.removeFilter.args).to.deep.equal([['title', [letter, 'add'], 10]]);
    });
  }

  it('removes what it had added when a later call throws', () => {
    const clashing = new Clashing();
    api.addFilter.onSecondCall().throws(new Error('refused'));
    expect(() => manager.addSubscriber(clashing)).to.throw('refused');
    expect(api.removeFilter.args).to.deep.equal([['title', [clashing, 'add'], 10]]);
  });

  it('removes a shared method only with its last claim', () => {
    const undoFirst = manager.addSubscriber(new Brand());
    const undoSecond = new EventManager(api).addSubscriber(new Brand());
    undoFirst();
    sinon.assert.notCalled(api.removeFilter);
    undoSecond();
    sinon.assert.calledOnce(api.removeFilter);
  });
});
