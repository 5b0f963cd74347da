import { boundMethod } from 'autobind-decorator';
import { expect } from 'chai';
import { EventManager } from '../../src/index.ts';

class Tax {
  static filters = { price: 'add' };
  add(cents: number) {
    return cents + 1;
  }
  times(cents: number, quantity: number) {
    return cents * quantity;
  }
}

const ADD = { kind: 'filter', hook: 'price', method: 'add' } as const;
const TIMES = { kind: 'filter', hook: 'price', method: 'times' } as const;
const $require = (_file: string) => Tax;
/** As generated wiring has them: named after the class. */
const wiring = { Tax: () => $require('./tax.js') };

describe('addLazySubscriber', () => {
  let manager: EventManager;
  const price = () => manager.api.applyFilters('price', 1, 3);
  beforeEach(() => (manager = new EventManager()));

  it('does not double a wired class that is added by hand before it loads', () => {
    manager.addLazySubscriber(wiring.Tax, [{ ...ADD, acceptedArgs: 1 }]);
    manager.addSubscriber(Tax);
    expect(price()).to.equal(2);
  });

  it('does not double a class that is added by hand after it has loaded', () => {
    manager.addLazySubscriber(() => Tax, [ADD]);
    price();
    manager.addSubscriber(Tax);
    expect(price()).to.equal(2);
  });

  it('fails rather than double a class that a loader of another name turns out to give', () => {
    manager.addLazySubscriber(() => Tax, [ADD]);
    manager.addSubscriber(Tax);
    expect(price).to.throw('Tax: it is added twice');
  });

  it('finds generated wiring stale when the class loads', () => {
    manager.addLazySubscriber(wiring.Tax, [{ ...ADD, acceptedArgs: 1, priority: 5 }]);
    expect(price).to.throw('Run hookwright generate again');
  });

  it("takes a list that is written by hand and differs from the class's own", () => {
    manager.addLazySubscriber(() => Tax, [{ ...TIMES, acceptedArgs: 2 }]);
    expect(price()).to.equal(3);
  });

  it('refuses a missing count when the class loads', () => {
    manager.addLazySubscriber(() => Tax, [TIMES]);
    expect(price).to.throw('acceptedArgs: 2');
  });

  it('refuses a missing count of a method under autobind-decorator', () => {
    class Bound extends Tax {}
    const method = Object.getOwnPropertyDescriptor(Tax.prototype, 'times')!;
    Object.defineProperty(Bound.prototype, 'times', boundMethod(Bound.prototype, 'times', method)!);
    manager.addLazySubscriber(() => Bound, [TIMES]);
    expect(price).to.throw('acceptedArgs: 2');
  });
});
