import { boundClass } from 'autobind-decorator';
import { expect } from 'chai';
import { Action, EventManager } from '../../src/index.ts';
import { declared } from '../support/declared.ts';

function mustNotBeCalled() {
  throw new Error('It was called.');
}

describe('a getActions() that is not static', () => {
  class Alone {
    getActions() {
      mustNotBeCalled();
    }
    run() {}
  }
  class Parent {
    static getActions() {
      return { init: 'run' };
    }
    run() {}
  }

  const CASES = {
    'on its own': Alone,
    'beside a static getFilters()': class Titles extends Alone {
      static getFilters() {
        return { title: 'run' };
      }
    },
    'beside a decorator': class Decorated extends Alone {
      @Action('init') start() {}
    },
    'beside a method with a prefix': class Prefixed extends Alone {
      action__init() {}
    },
    "beside its parent's map": class Child extends Parent {
      getActions() {}
    },
    'in a parent whose child has a map': class Heir extends Alone {
      static getActions() {
        return { init: 'run' };
      }
    },
    'in a class whose methods are bound': boundClass(
      class Bound extends Parent {
        getActions() {}
      },
    ),
  };

  for (const [where, Class] of Object.entries(CASES)) {
    it(`is refused ${where}`, () => {
      for (const subscriber of [Class, new Class()]) {
        expect(() => new EventManager().addSubscriber(subscriber)).to.throw(
          `${Class.name}: getActions() must be static. If it does not list hooks, rename it.`,
        );
      }
    });
  }

  it('is refused as a field', () => {
    class Child extends Parent {
      getActions = () => ({ save: 'run' });
    }
    expect(() => new EventManager().addSubscriber(new Child())).to.throw('must be static');
  });

  it('is left alone if it has parameters', () => {
    class Menu extends Parent {
      getActions(_user) {}
    }
    expect(declared(new Menu())).to.deep.equal(['action init run 10 1']);
  });

  it('is left alone beside a static twin in the same class, also by a subclass', () => {
    class Twins extends Parent {
      static override getActions() {
        return { save: 'run' };
      }
      getActions() {
        return Twins.getActions();
      }
    }
    expect(declared(new (class extends Twins {})())).to.deep.equal(['action save run 10 1']);
  });
});
