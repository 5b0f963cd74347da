import { expect } from 'chai';
import sinon from 'sinon';
import { Action, EventManager, isActionSubscriber } from '../../src/index.ts';
import { declared } from '../support/declared.ts';

type Class = new () => object;

describe('a class into which a mixin has copied a whole prototype', () => {
  let warn: sinon.SinonStub;
  beforeEach(() => (warn = sinon.stub(console, 'warn')));
  afterEach(() => sinon.restore());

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
    expect(warn.called).to.equal(false);
  });

  it('keeps its decorators if an instance is added', () => {
    expect(declared(new (createSite())())).to.have.members([
      'action decorated own 10 Infinity',
      'action mixed forget 10 Infinity',
    ]);
  });

  it('then gets one warning that its maps are hidden', () => {
    const Site = createSite();
    new EventManager().addSubscriber(new Site());
    new EventManager().addSubscriber(new Site());
    expect(warn.callCount).to.equal(1);
    expect(warn.firstCall.firstArg).to.contain('Search: a mixin copied its "constructor"');
  });

  it('is told from an object that only inherits from an instance', () => {
    new EventManager().addSubscriber(Object.create(new (createSite(false))()));
    expect(warn.called).to.equal(false);
  });
});

describe('a function that wraps a class and shares its prototype', () => {
  afterEach(() => sinon.restore());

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

  it('may have a map of its own instead', () => {
    const Wrapper = Object.assign(wrap(Cache), { actions: { init: 'clear' } });
    expect(declared(Wrapper)).to.deep.equal(['action init clear 10 1']);
  });

  it('gives a warning if it lacks a static method that is hooked, and keeps the others', () => {
    const warn = sinon.stub(console, 'warn');
    class Jobs {
      @Action('init') static boot() {}
      @Action('cron') run() {}
    }
    expect(declared(wrap(Jobs))).to.deep.equal(['action cron run 10 Infinity']);
    expect(warn.firstCall.firstArg).to.contain('Jobs.boot: the wrapper of its class lacks');
  });

  it("keeps that method's decorator if it has a copy", () => {
    class Jobs {
      @Action('init') static boot() {}
      run() {}
    }
    const Wrapper = Object.assign(wrap(Jobs), { boot: Jobs.boot });
    expect(declared(Wrapper)).to.deep.equal(['action init static boot 10 Infinity']);
  });
});
