import { expect } from 'chai';
import sinon from 'sinon';
import { Filters, setDefaultEventManager } from '../../src/facades/index.ts';
import { deferCalls, EventManager, PluginAPI, Registry } from '../../src/index.ts';

function fail(): never {
  throw new Error('failed');
}

class Tax {
  static filters = { price: 'add' };
  static methodHooks = { later: 'price' };
  static _later = fail;
  add() {
    fail();
  }
}

class Rounding {
  static filters = { price: 'round' };
  static round = fail;
}

const tax = new Tax();
const rounding = new Rounding();

interface Case {
  add(manager: EventManager): unknown;
  name: string;
  subscriber?: object;
}

const CASES: Record<string, Case> = {
  'a function': { add: ({ api }) => api.addFilter('price', fail), name: 'fail' },
  'a function without a name': {
    add: ({ api }) => api.addFilter('price', () => fail()),
    name: '(anonymous)',
  },
  'a method that was added by hand': {
    add: ({ api }) => api.addFilter('price', [tax, 'add']),
    name: 'Tax.add',
  },
  "an instance's method": {
    add: (manager) => manager.addSubscriber(tax),
    name: 'Tax.add',
    subscriber: tax,
  },
  'a static method': {
    add: (manager) => manager.addSubscriber(rounding),
    name: 'Rounding.round',
    subscriber: rounding,
  },
  'a static method whose first subscriber has gone': {
    add(manager) {
      const undo = manager.addSubscriber(new Rounding());
      manager.addSubscriber(rounding);
      undo();
    },
    name: 'Rounding.round',
    subscriber: rounding,
  },
  'a class that is built lazily': {
    add: (manager) => manager.addSubscriber(Tax),
    name: 'Tax.add',
    subscriber: Tax,
  },
  'a class that cannot be built': {
    add: (manager) => manager.addSubscriber(Tax, { factory: fail }),
    name: 'Tax.add',
    subscriber: Tax,
  },
  "a registry's subscriber": {
    add: (manager) => new Registry(manager).parse(tax),
    name: 'Tax.add',
    subscriber: tax,
  },
  "a registry's function": {
    add: (manager) => new Registry(manager).addFilter('price', fail),
    name: 'fail',
  },
  "a facade's class": {
    add(manager) {
      setDefaultEventManager(manager);
      Filters.add('price', [Tax, 'add']);
    },
    name: 'Tax.add',
    subscriber: Tax,
  },
  'a deferred call': {
    add: ({ api }) => deferCalls(Tax, api).setupCallback('later', [], 'price'),
    name: 'Tax._later',
  },
  'a method that was unhooked and hooked again': {
    add(manager) {
      manager.addSubscriber(tax);
      manager.api.removeFilter('price', [tax, 'add']);
      manager.api.addFilter('price', [tax, 'add']);
    },
    name: 'Tax.add',
    subscriber: tax,
  },
  'a method that was added by hand, and outlasts its subscriber': {
    add(manager) {
      manager.api.addFilter('price', [tax, 'add']);
      manager.addSubscriber(tax)();
    },
    name: 'Tax.add',
  },
};

describe('name, subscriber and plugin', () => {
  let onError: sinon.SinonSpy;
  let manager: EventManager;
  let api: PluginAPI;
  beforeEach(() => {
    onError = sinon.spy();
    api = new PluginAPI({ onError });
    manager = new EventManager(api);
  });

  for (const [title, { add, name, subscriber }] of Object.entries(CASES)) {
    it(`are on the row of ${title}`, () => {
      add(manager);
      const [row] = api.getCallbacks('price');
      expect(row!.name).to.equal(name);
      expect(row!.subscriber).to.equal(subscriber);
      expect(row!.plugin).to.equal(undefined);
    });

    it(`are given to onError for ${title}`, () => {
      add(manager);
      api.applyFilters('price', 1);
      const context = onError.firstCall.args[1];
      expect(context.name).to.equal(name);
      expect(context.subscriber).to.equal(subscriber);
    });
  }

  it('are given to onError for a once callback, which has been removed by then', () => {
    const declarations = [{ kind: 'filter', hook: 'total', method: 'add', once: true }] as const;
    manager.addSubscriber(tax, { declarations });
    api.applyFilters('total', 1);
    expect(onError.firstCall.args[1].subscriber).to.equal(tax);
  });

  it('are given to onError in an async run', async () => {
    manager.addSubscriber(tax);
    await api.applyFiltersAsync('price', 1);
    expect(onError.firstCall.args[1].subscriber).to.equal(tax);
  });

  it('name a class that is loaded lazily, once it is loaded', () => {
    const load = () => Tax;
    manager.addLazySubscriber(load, [{ kind: 'filter', hook: 'price', method: 'add' }]);
    expect(api.getCallbacks('price')[0]!.name).to.equal('load.add');
    api.applyFilters('price', 1);
    expect(onError.firstCall.args[1].name).to.equal('Tax.add');
  });

  it("are on a facade's rows", () => {
    setDefaultEventManager(manager);
    Filters.add('price', [Tax, 'add']);
    const [row] = Filters.getCallbacks('price');
    expect(row!.name).to.equal('Tax.add');
    expect(row!.subscriber).to.equal(Tax);
  });

  it('survive JSON.stringify of a row', () => {
    manager.addSubscriber(tax);
    expect(JSON.stringify(api.getCallbacks('price'))).to.contain('"name":"Tax.add"');
  });

  it("survive JSON.stringify of onError's context", () => {
    manager.addSubscriber(tax);
    api.applyFilters('price', 1);
    expect(JSON.stringify(onError.firstCall.args[1])).to.contain('"name":"Tax.add"');
  });
});
