import { expect } from 'chai';
import sinon from 'sinon';
import {
  Action,
  EventManager,
  Hook,
  type HookEngine,
  type SubscriberOptions,
} from '../../src/index.ts';
import { describeOnEngines } from '../support/engines.ts';

let calls: unknown[][];

class Base {
  _note(args: unknown[]) {
    calls.push(args);
  }
}

class WithRun extends Base {
  run(...args: unknown[]) {
    this._note(args);
  }
}

interface Style {
  /** Puts `method` on the action `save`. */
  Good: new () => object;
  method?: string;
  options?: SubscriberOptions;
  /** What it gets of `doAction('save', 1, 2)`. */
  args: unknown[];
  /** Declares a good hook, `other`, and then a bad one. */
  Bad: new () => object;
  badOptions?: SubscriberOptions;
  message: string;
}

const onSave = { kind: 'action', hook: 'save', method: 'run' } as const;
const misspelt = { args: [1], message: 'Bad.rnu on "save": there is no such method.' };
const misranked = {
  args: [1, 2],
  message: 'Bad.run on "save": priority must be a number, not NaN.',
};

const STYLES: Record<string, Style> = {
  'getActions()': {
    ...misspelt,
    Good: class extends WithRun {
      static getActions() {
        return { save: 'run' };
      }
    },
    Bad: class Bad extends WithRun {
      static getActions() {
        return { other: 'run', save: 'rnu' };
      }
    },
  },
  'a static property': {
    ...misspelt,
    Good: class extends WithRun {
      static actions = { save: 'run' };
    },
    Bad: class Bad extends WithRun {
      static actions = { other: 'run', save: ['rnu', 5] };
    },
  },
  'a decorator on the method': {
    ...misranked,
    Good: class extends WithRun {
      @Action('save')
      override run(...args: unknown[]) {
        this._note(args);
      }
    },
    Bad: class Bad {
      @Action('save', NaN)
      @Hook('other')
      run() {}
    },
  },
  'a decorator on the class': {
    ...misspelt,
    args: [1, 2],
    Good: Action('save', { method: 'run' })(class extends WithRun {}),
    Bad: Action('save', { method: 'rnu' })(
      Action('other', { method: 'run' })(class Bad extends WithRun {}),
    ),
  },
  "the method's name": {
    ...misspelt,
    args: [1, 2],
    method: 'action__save',
    Good: class extends Base {
      action__save(...args: unknown[]) {
        this._note(args);
      }
    },
    // A name cannot be wrong, so the fault is in a record beside it.
    Bad: class Bad {
      action__other() {}
    },
    badOptions: { declarations: [{ ...onSave, method: 'rnu' }] },
  },
  allMethods: {
    ...misspelt,
    args: [1, 2],
    method: 'save',
    options: { allMethods: true },
    Good: class extends Base {
      save(...args: unknown[]) {
        this._note(args);
      }
    },
    Bad: class Bad {
      other() {}
    },
    badOptions: { allMethods: true, declarations: [{ ...onSave, method: 'rnu' }] },
  },
  'the declarations option': {
    ...misranked,
    args: [1],
    options: { declarations: [onSave] },
    Good: class extends WithRun {},
    Bad: class Bad extends WithRun {},
    badOptions: {
      declarations: [
        { ...onSave, hook: 'other' },
        { ...onSave, priority: NaN },
      ],
    },
  },
};

for (const [
  name,
  { Good, method = 'run', options, args, Bad, badOptions, message },
] of Object.entries(STYLES)) {
  describeOnEngines(`a subscriber declared by ${name}`, (engine) => {
    let manager: EventManager<HookEngine>;
    const save = () => {
      calls = [];
      engine.doAction('save', 1, 2);
      return calls;
    };
    beforeEach(() => (manager = new EventManager(engine.api)));
    afterEach(() => sinon.restore());

    for (const [form, create] of Object.entries({
      'an instance': () => new Good(),
      'a class': () => Good,
    })) {
      it(`as ${form} fires, is not doubled, and is removed`, () => {
        const subscriber = create();
        manager.addSubscriber(subscriber, options);
        manager.addSubscriber(subscriber, options);
        expect(save()).to.deep.equal([args]);
        manager.removeSubscriber(subscriber);
        expect(save()).to.deep.equal([]);
      });

      it(`as ${form} honours a late stub, and passes on its error`, () => {
        manager.addSubscriber(create(), options);
        const failure = new Error('failed');
        sinon.stub(Good.prototype, method).throws(failure);
        expect(save).to.throw(failure);
      });
    }

    it('is inherited', () => {
      manager.addSubscriber(new (class extends Good {})(), options);
      expect(save()).to.deep.equal([args]);
    });

    it('is refused whole for one bad declaration, with class, hook and method named', () => {
      expect(() => manager.addSubscriber(new Bad(), badOptions)).to.throw(TypeError, message);
      expect(engine.api.hasAction('other')).to.equal(false);
      expect(manager.getSubscribers()).to.deep.equal([]);
    });
  });
}
