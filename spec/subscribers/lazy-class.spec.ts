import { asClass, asValue, createContainer, InjectionMode } from 'awilix';
import { expect } from 'chai';
import sinon from 'sinon';
import { EventManager, PluginAPI, type HookEngine } from '../../src/index.ts';
import { describeOnAnyEngine, describeOnEngines } from '../support/engines.ts';

let built: Mailer[];

class Mailer {
  static filters = { subject: { method: 'tag', id: 'mailer' }, body: 'tag', version: 'version' };
  static version() {
    return 'static';
  }
  manager?: EventManager;
  constructor(readonly prefix = 'mail') {
    built.push(this);
  }
  setEventManager(manager: EventManager) {
    this.manager = manager;
  }
  tag(text: string) {
    return `${this.prefix}:${text}`;
  }
}

class Needy extends Mailer {
  // oxlint-disable-next-line no-useless-constructor
  constructor(prefix: string) {
    super(prefix);
  }
}

describeOnEngines('a class as subscriber', (engine) => {
  let manager: EventManager<HookEngine>;
  const subject = () => engine.applyFilters('subject', 'x');
  beforeEach(() => {
    built = [];
    manager = new EventManager(engine.api);
  });

  it('is built once, when a hook first needs the instance, and is handed the manager', () => {
    manager.addSubscriber(Mailer);
    manager.addSubscriber(Mailer);
    expect(engine.applyFilters('version', '')).to.equal('static');
    expect(built.length).to.equal(0);
    expect(subject()).to.equal('mail:x');
    expect(engine.applyFilters('body', 'y')).to.equal('mail:y');
    expect(built.length).to.equal(1);
    expect(built[0]!.manager).to.equal(manager);
  });

  it('is not built by asking, or by removing it or its neighbours', () => {
    const neighbour = () => {};
    manager.addSubscriber(Mailer);
    engine.api.addFilter('subject', neighbour);
    expect(engine.api.hasFilter('subject', '@mailer')).to.equal(10);
    expect(manager.getSubscribers()).to.deep.equal([Mailer]);
    engine.api.removeFilter('subject', neighbour);
    manager.removeSubscriber(Mailer);
    expect(subject()).to.equal('x');
    expect(built).to.deep.equal([]);
  });

  const REMOVALS = {
    'its class': () => manager.removeSubscriber(Mailer),
    'its instance': () => manager.removeSubscriber(built[0]!),
    'its id': () => engine.api.removeFilter('subject', '@mailer'),
  };
  for (const [how, remove] of Object.entries(REMOVALS)) {
    it(`can be removed by ${how} once it is built`, () => {
      manager.addSubscriber(Mailer);
      expect(subject()).to.equal('mail:x');
      expect(remove()).to.equal(true);
      expect(subject()).to.equal('x');
    });
  }

  it('is not doubled when its instance adds itself again', () => {
    manager.addSubscriber(Mailer);
    subject();
    manager.addSubscriber(built[0]!);
    expect(subject()).to.equal('mail:x');
  });

  it('is built by factory, else by resolve', () => {
    manager = new EventManager(engine.api, { resolve: (Class) => new Class('resolved') });
    const undo = manager.addSubscriber(Needy, { factory: () => new Needy('made') });
    expect(subject()).to.equal('made:x');
    undo();
    manager.addSubscriber(Needy);
    expect(subject()).to.equal('resolved:x');
  });

  it('gets its dependencies from a real container', () => {
    const container = createContainer({ injectionMode: InjectionMode.CLASSIC }).register({
      prefix: asValue('injected'),
    });
    new EventManager(engine.api, {
      resolve: (Class) => container.build(asClass(Class)),
    }).addSubscriber(Needy);
    expect(subject()).to.equal('injected:x');
  });

  it('is refused at once if it takes arguments that nobody gives', () => {
    expect(() => manager.addSubscriber(Needy)).to.throw(
      'Needy: its constructor takes arguments, so give a factory or resolve.',
    );
    expect(engine.api.hasFilter('version')).to.equal(false);
  });

  it("fails as that callback's error, and is tried again", () => {
    const factory = sinon.stub().returns(new Mailer());
    factory.onFirstCall().throws(new Error('not yet')).onSecondCall().returns(undefined);
    manager.addSubscriber(Mailer, { factory });
    expect(subject).to.throw('not yet');
    expect(subject).to.throw('Mailer: its factory or resolve returned undefined.');
    expect(subject()).to.equal('mail:x');
  });

  it('takes a factory that comes with a later add', () => {
    manager.addSubscriber(Needy, { only: 'version' });
    manager.addSubscriber(Needy, { factory: () => new Needy('late') });
    expect(subject()).to.equal('late:x');
  });

  it('is refused with a second factory', () => {
    manager.addSubscriber(Needy, { factory: () => new Needy('first') });
    expect(() => manager.addSubscriber(Needy, { factory: () => new Needy('second') })).to.throw(
      'Needy: it is already added with another factory',
    );
  });

  it('forgets the factory of an add that failed', () => {
    manager.addSubscriber(Needy, { only: 'version' });
    engine.api.addFilter('subject', String, { id: 'mailer' });
    expect(() => manager.addSubscriber(Needy, { factory: () => new Needy('a') })).to.throw('taken');
    engine.api.removeFilter('subject', String);
    manager.addSubscriber(Needy, { factory: () => new Needy('b') });
    expect(subject()).to.equal('b:x');
  });

  it('is refused as a promise', () => {
    manager.addSubscriber(Mailer, { factory: async () => new Mailer() });
    expect(subject).to.throw(
      'Mailer: its factory or resolve returned a promise. Return the instance',
    );
  });

  it('may fire its own hook from setEventManager', () => {
    const setEventManager = sinon.spy(() => engine.applyFilters('body', 'y'));
    manager.addSubscriber(Mailer, {
      factory: () => Object.assign(new Mailer(), { setEventManager }),
    });
    expect(subject()).to.equal('mail:x');
    expect(setEventManager.returnValues).to.deep.equal(['mail:y']);
  });

  it('is not built twice by a constructor that fires its own hook', () => {
    manager.addSubscriber(Mailer, { factory: () => new Mailer(subject() as string) });
    expect(subject).to.throw('Mailer: one of its own hooks fired while it was being built.');
  });

  describe('that is not loaded yet', () => {
    const declarations = [
      { kind: 'filter', hook: 'subject', method: 'tag' },
      { kind: 'filter', hook: 'version', method: 'version', isStatic: true },
      { kind: 'filter', hook: 'stale', method: 'renamed' },
    ] as const;

    it('is loaded once, when a hook first needs it', () => {
      const load = sinon.stub().returns(Mailer);
      manager.addLazySubscriber(load, declarations);
      manager.addLazySubscriber(load, declarations);
      expect(manager.hasSubscriber(load)).to.equal(true);
      expect(load.callCount).to.equal(0);
      expect(engine.applyFilters('version', '')).to.equal('static');
      expect(built.length).to.equal(0);
      expect(subject()).to.equal('mail:x');
      expect(load.callCount).to.equal(1);
      expect(manager.removeSubscriber(Mailer)).to.equal(true);
      expect(subject()).to.equal('x');
    });

    it('names what is wrong with its records or its loader', () => {
      const load = () => Mailer;
      expect(() =>
        manager.addLazySubscriber(load, [{ ...declarations[0], kind: 'event' as never }]),
      ).to.throw('load.tag on "subject": kind must be action, filter, hook or shortcode');
      expect(() => manager.addLazySubscriber(load, [{ ...declarations[0], method: '' }])).to.throw(
        "method must be a method's name",
      );
      const undo = manager.addLazySubscriber(load, declarations);
      expect(() => engine.applyFilters('stale', '')).to.throw(
        'Mailer.renamed on "stale": the method must be a function',
      );
      undo();
      manager.addLazySubscriber(() => Promise.resolve(Mailer) as never, declarations);
      expect(subject).to.throw('returned a promise, not a class. Load the class synchronously');
    });
  });
});

describe('a class that fails to build', () => {
  it('goes to onError like any callback', () => {
    const onError = sinon.spy();
    const manager = new EventManager(new PluginAPI({ onError }));
    manager.addSubscriber(Mailer, { factory: () => JSON.parse('') });
    expect(manager.api.applyFilters('subject', 'x')).to.equal('x');
    expect(onError.firstCall.args[0]).to.be.instanceOf(SyntaxError);
  });
});

describeOnAnyEngine('a class whose resolve gives a singleton', (engine) => {
  class Tax {
    static filters = { price: 'add' };
    add(cents: number) {
      return cents + 1;
    }
  }

  for (const order of ['before', 'after']) {
    it(`runs once if it is added ${order} that singleton`, () => {
      const tax = new Tax();
      const manager = new EventManager(engine.api, { resolve: () => tax });
      for (const each of order === 'before' ? [Tax, tax] : [tax, Tax]) manager.addSubscriber(each);
      expect(engine.applyFilters('price', 0)).to.equal(1);
    });
  }

  it('fails rather than run twice if the singleton is of a subclass', () => {
    const tax = new (class LocalTax extends Tax {})();
    const manager = new EventManager(engine.api, { resolve: () => tax });
    manager.addSubscriber(Tax);
    manager.addSubscriber(tax);
    expect(() => engine.applyFilters('price', 0)).to.throw('LocalTax: it is added twice');
  });
});
