import { boundMethod } from 'autobind-decorator';
import { expect } from 'chai';
import sinon from 'sinon';
import { Filters, setDefaultEventManager } from '../../src/facades/index.ts';
import { EventManager, type HookEngine } from '../../src/index.ts';
import { describeOnEngines } from '../support/engines.ts';

/** Does what `@boundMethod` does with `experimentalDecorators`: the method becomes a getter. */
function bind({ prototype }: { prototype: object }, name: string) {
  const method = Object.getOwnPropertyDescriptor(prototype, name)!;
  Object.defineProperty(prototype, name, boundMethod(prototype, name, method)!);
}

class Mapped {
  static filters = { title: 'mark' };
  constructor(readonly sign = '!') {}
  mark(title: string) {
    return title + this.sign;
  }
}
bind(Mapped, 'mark');

class Named {
  constructor(readonly sign = '!') {}
  filter__title(title: string) {
    return title + this.sign;
  }
}
bind(Named, 'filter__title');

describeOnEngines('a method under autobind-decorator', (engine) => {
  let manager: EventManager<HookEngine>;
  const title = () => engine.applyFilters('title', 'a');
  beforeEach(() => (manager = new EventManager(engine.api)));

  const CLASSES = {
    'a map names it': Mapped,
    'its name declares it': Named,
    "a parent's map names it": class extends Mapped {},
    "a parent's name declares it": class extends Named {},
  };
  for (const [how, Class] of Object.entries(CLASSES)) {
    it(`runs on each instance if ${how}`, () => {
      manager.addSubscriber(new Class('1'));
      manager.addSubscriber(new Class('2'));
      expect(title()).to.equal('a12');
    });

    it(`runs on a class that is built lazily if ${how}`, () => {
      manager.addSubscriber(Class);
      expect(title()).to.equal('a!');
    });

    it(`is removed after it has run if ${how}`, () => {
      const undo = manager.addSubscriber(new Class());
      title();
      undo();
      expect(title()).to.equal('a');
    });
  }

  it('runs as an action if its name starts with action__', () => {
    class Audit {
      saves = 0;
      action__save() {
        this.saves++;
      }
    }
    bind(Audit, 'action__save');
    const audit = new Audit();
    manager.addSubscriber(audit);
    engine.doAction('save');
    expect(audit.saves).to.equal(1);
  });
});

describe('a getter', () => {
  it('that binds a method can be added through a facade', () => {
    setDefaultEventManager(new EventManager());
    Filters.add('title', [Mapped, 'mark']);
    expect(Filters.apply('title', 'a')).to.equal('a!');
  });

  for (const allMethods of [false, true]) {
    it(`that nothing names is never read, with allMethods: ${allMethods}`, () => {
      const read = sinon.spy();
      class Lazy extends Named {
        static get settings() {
          return read();
        }
        get connection() {
          return read();
        }
      }
      const manager = new EventManager();
      manager.addSubscriber(Lazy, { allMethods });
      manager.addSubscriber(new Lazy(), { allMethods });
      manager.api.applyFilters('title', 'a');
      sinon.assert.notCalled(read);
    });
  }
});
