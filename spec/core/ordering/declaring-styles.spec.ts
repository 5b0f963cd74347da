import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import {
  EventManager,
  Filter,
  getDeclarations,
  Hook,
  Registry,
  toSource,
} from '../../../src/index.ts';

type Constraint = { before?: string | string[]; after?: string | string[] };

class Coupon {
  apply(steps: string[]) {
    return [...steps, 'coupon'];
  }
}

function withMap(constraint: Constraint) {
  return class extends Coupon {
    static filters = { price: { method: 'apply', ...constraint } };
  };
}

/** Each puts `Coupon.apply` on the filter `price`, at the default priority. */
const STYLES: Record<string, (manager: EventManager, constraint: Constraint) => unknown> = {
  'a static map': (manager, constraint) => manager.addSubscriber(withMap(constraint)),
  'getFilters()'(manager, constraint) {
    class Subscriber extends Coupon {
      static getFilters() {
        return { price: [{ method: 'apply', ...constraint }] };
      }
    }
    manager.addSubscriber(new Subscriber());
  },
  'a decorator on the method'(manager, constraint) {
    class Subscriber extends Coupon {
      @Filter('price', constraint)
      override apply(steps: string[]) {
        return super.apply(steps);
      }
    }
    manager.addSubscriber(Subscriber);
  },
  'a decorator on the class'(manager, constraint) {
    @Hook('price', { method: 'apply', ...constraint })
    class Subscriber extends Coupon {}
    manager.addSubscriber(Subscriber);
  },
  'the declarations option': (manager, constraint) =>
    manager.addSubscriber(new Coupon(), {
      declarations: [{ kind: 'filter', hook: 'price', method: 'apply', ...constraint }],
    }),
  addLazySubscriber: (manager, constraint) =>
    manager.addLazySubscriber(() => Coupon, getDeclarations(withMap(constraint))),
  'registry.addFilter': (manager, constraint) =>
    new Registry(manager).addFilter('price', [new Coupon(), 'apply'], constraint),
  'a registry that was turned off and on'(manager, constraint) {
    const registry = new Registry(manager);
    registry.parse(withMap(constraint));
    registry.deregister();
    registry.register();
  },
  'the lines of toSource': ({ api }, constraint) =>
    runInNewContext(toSource(withMap(constraint)), { api, apply: Coupon.prototype.apply }),
};

for (const [style, declare] of Object.entries(STYLES)) {
  describe(`constraints in ${style}`, () => {
    let manager: EventManager;
    beforeEach(() => (manager = new EventManager()));

    function addTax(priority: number) {
      manager.api.addFilter('price', (steps) => [...steps, 'tax'], { id: 'tax', priority });
    }

    it('can be before a name', () => {
      addTax(1);
      declare(manager, { before: 'tax' });
      expect(manager.api.applyFilters('price', [])).to.deep.equal(['coupon', 'tax']);
    });

    it('can be after a list', () => {
      declare(manager, { after: ['shipping', 'tax'] });
      addTax(99);
      expect(manager.api.applyFilters('price', [])).to.deep.equal(['tax', 'coupon']);
    });

    it('are checked', () => {
      expect(() => declare(manager, { before: '' })).to.throw(TypeError, 'before must be');
    });
  });
}
