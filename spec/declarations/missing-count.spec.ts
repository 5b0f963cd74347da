import { boundClass } from 'autobind-decorator';
import { expect } from 'chai';
import sinon from 'sinon';
import { Action, EventManager, Filter, type SubscriberOptions } from '../../src/index.ts';

class Permissions {
  mayEdit(_isAllowed, user, owner) {
    return user === owner;
  }
  log() {}
}

const mapping = (value: unknown) =>
  class Owners extends Permissions {
    static getFilters() {
      return { other: 'log', may_edit: value };
    }
  };

/** Whether Ada may edit Grace's post, and her own. With one argument, both would be true. */
function verdictsOf(subscriber: object, options?: SubscriberOptions) {
  const manager = new EventManager();
  manager.addSubscriber(subscriber, options);
  return ['grace', 'ada'].map((owner) => manager.api.applyFilters('may_edit', false, 'ada', owner));
}

describe('a method with three parameters and no count', () => {
  const REFUSED: Record<string, [new () => object, SubscriberOptions?]> = {
    'by name in a map': [mapping('mayEdit')],
    'with a priority': [mapping(['mayEdit', 20])],
    'with a count that is undefined': [mapping(['mayEdit', 20, undefined])],
    'in an object': [mapping({ method: 'mayEdit', once: true })],
    'in a list': [mapping([['log'], ['mayEdit']])],
    'in a static property': [
      class Owners extends Permissions {
        static filters = { may_edit: 'mayEdit' };
      },
    ],
    'in the declarations option': [
      class Owners extends Permissions {},
      { declarations: [{ kind: 'filter', hook: 'may_edit', method: 'mayEdit' }] },
    ],
    'as an action': [
      class Owners extends Permissions {
        static actions = { may_edit: 'mayEdit' };
      },
    ],
    'as a static method': [
      class Owners {
        static filters = { may_edit: 'mayEdit' };
        static mayEdit(_isAllowed, _user, _owner) {}
      },
    ],
    "as an override of a parent's method that has one": [
      class Owners extends class {
        static filters = { may_edit: 'mayEdit' };
        mayEdit(_isAllowed) {}
      } {
        override mayEdit(_isAllowed, _user, _owner) {}
      },
    ],
    'bound in the constructor': [
      class Owners extends mapping('mayEdit') {
        override mayEdit = this.mayEdit.bind(this);
      },
    ],
    'bound by @autobind': [
      boundClass(
        class Owners {
          static filters = { may_edit: 'mayEdit' };
          mayEdit(_isAllowed, _user, _owner) {}
        },
      ),
    ],
    'in a map, though it has a decorator for another hook': [
      class Owners {
        static filters = { may_edit: 'mayEdit' };
        @Action('other') mayEdit(_isAllowed, _user, _owner) {}
      },
    ],
  };

  for (const [style, [Owners, options]] of Object.entries(REFUSED)) {
    it(`is refused ${style}, as class and as instance`, () => {
      for (const subscriber of [Owners, new Owners()]) {
        const manager = new EventManager();
        expect(() => manager.addSubscriber(subscriber, options))
          .to.throw(TypeError, /^Owners\.mayEdit on "may_edit": /)
          .with.property('message')
          .that.includes('acceptedArgs: 3');
        expect(manager.api.hasFilter('other')).to.equal(false);
      }
    });
  }

  it('is refused with what to write, at its priority', () => {
    expect(() => verdictsOf(mapping(['mayEdit', 20]))).to.throw(
      '{ method: "mayEdit", priority: 20, acceptedArgs: 3 }',
    );
  });

  it('is refused as a field', () => {
    class Owners {
      static filters = { may_edit: 'mayEdit' };
      mayEdit = (_isAllowed, user, owner) => user === owner;
    }
    expect(() => verdictsOf(new Owners())).to.throw('acceptedArgs: 3');
  });

  it('is refused as a plain function', () => {
    const mayEdit = (_isAllowed, user, owner) => user === owner;
    const declarations = [{ kind: 'filter', hook: 'may_edit', method: '', isStatic: true }];
    expect(() => verdictsOf(mayEdit, { declarations })).to.throw('acceptedArgs: 3');
  });

  it('is refused behind a spy', () => {
    const owners = new (mapping('mayEdit'))();
    sinon.spy(owners, 'mayEdit');
    expect(() => verdictsOf(owners)).to.throw('acceptedArgs: 3');
  });

  it('gets all arguments under a decorator', () => {
    class Owners {
      @Filter('may_edit') mayEdit(_isAllowed, user, owner) {
        return user === owner;
      }
    }
    expect(verdictsOf(Owners)).to.deep.equal([false, true]);
  });

  it('gets all arguments by its name', () => {
    const owners = { filter__may_edit: (_isAllowed, user, owner) => user === owner };
    expect(verdictsOf(owners)).to.deep.equal([false, true]);
  });

  it('is accepted on the hook all', () => {
    class Log extends Permissions {
      static actions = { all: 'mayEdit' };
    }
    expect(() => verdictsOf(Log)).not.to.throw();
  });

  it('is accepted if `only` leaves it out', () => {
    expect(() => verdictsOf(mapping('mayEdit'), { only: 'log' })).not.to.throw();
  });
});

describe('a count that is given', () => {
  it('lets the method have its arguments', () => {
    expect(verdictsOf(mapping(['mayEdit', 10, 3]))).to.deep.equal([false, true]);
  });

  it('is obeyed even if it is too low', () => {
    expect(verdictsOf(mapping({ method: 'mayEdit', acceptedArgs: 1 }))).to.deep.equal([true, true]);
  });
});

describe('a class whose method comes from a getter', () => {
  it('binds it to the real instance', () => {
    class Owners {
      static filters = { may_edit: 'mayEdit' };
      verdict = 'bound';
      mayEdit() {
        return this.verdict;
      }
    }
    expect(verdictsOf(boundClass(Owners))).to.deep.equal(['bound', 'bound']);
  });

  it('may need the fields of that instance', () => {
    class Owners {
      static filters = { may_edit: 'mayEdit' };
      #rule = () => 'private';
      get mayEdit() {
        return this.#rule;
      }
    }
    expect(verdictsOf(Owners)).to.deep.equal(['private', 'private']);
  });
});
