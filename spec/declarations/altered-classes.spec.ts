import { expect } from 'chai';
import { Action, EventManager, isActionSubscriber } from '../../src/index.ts';
import { declared } from '../support/declared.ts';

type Class = new () => object;

describe('a class into which a mixin has copied a whole prototype', () => {
  class Search {
    @Action('mixed') forget() {}
  }

  function createSite(mixIn = true) {
    class Site {
      static actions = { mapped: 'own' };
      @Action('decorated') own() {}
    }
    const copied = Object.getOwnPropertyDescriptors(Search.prototype);
    if (mixIn) Object.defineProperties(Site.prototype, copied);
    return Site;
  }

  it('keeps every hook if it is added as a class', () => {
    expect(declared(createSite())).to.have.members([
      'action mapped own 10 1',
      'action decorated own 10 Infinity',
      'action mixed forget 10 Infinity',
    ]);
  });

  it('is refused as an instance, which no longer leads to its maps', () => {
    const manager = new EventManager();
    expect(() => manager.addSubscriber(new (createSite())())).to.throw(
      TypeError,
      'Search: a mixin copied its "constructor" to another class, and so hid that class\'s hooks. Make the mixin skip that name.',
    );
    expect(manager.api.hasAction('mixed')).to.equal(false);
  });

  it('is told from an object that only inherits from an instance', () => {
    expect(declared(Object.create(new (createSite(false))()))).to.include('action mapped own 10 1');
  });
});

describe('a function that wraps a class and shares its prototype', () => {
  function wrap(Original: Class) {
    function Wrapper() {
      return new Original();
    }
    Wrapper.prototype = Original.prototype;
    return Wrapper;
  }

  class Cache {
    static getActions() {
      return { save_post: 'clear' };
    }
    clear() {}
  }

  it("has the class's maps", () => {
    expect(declared(wrap(Cache))).to.deep.equal(['action save_post clear 10 1']);
    expect(isActionSubscriber(wrap(Cache))).to.equal(true);
  });

  it("may replace one of the class's maps, and keeps the others", () => {
    class Posts extends Cache {
      static filters = { title: 'clear' };
    }
    const Wrapper = Object.assign(wrap(Posts), { filters: { slug: 'clear' } });
    expect(declared(Wrapper)).to.deep.equal([
      'action save_post clear 10 1',
      'filter slug clear 10 1',
    ]);
  });

  class Decorated {
    @Action('init') static boot() {}
  }
  class Prefixed {
    static action__init() {}
  }
  class Named {
    static init() {}
  }
  for (const [Original, method, options] of [
    [Decorated, 'boot', {}],
    [Prefixed, 'action__init', {}],
    [Named, 'init', { allMethods: true }],
  ] as const) {
    it(`is refused if it lacks the hooked static method ${method}`, () => {
      expect(() => new EventManager().addSubscriber(wrap(Original), options)).to.throw(
        `${Original.name}.${method}: the wrapper of its class lacks this hooked static method. Copy it there.`,
      );
    });
  }

  it("keeps that method's decorator if it has a copy", () => {
    class Jobs {
      @Action('init') static boot() {}
      run() {}
    }
    const Wrapper = Object.assign(wrap(Jobs), { boot: Jobs.boot });
    expect(declared(Wrapper)).to.deep.equal(['action init static boot 10 Infinity']);
  });
});
