import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI } from '../../src/index.ts';

describe('PluginAPI', () => {
  let api: PluginAPI;
  const append = (text: string) => (value: string) => value + text;
  beforeEach(() => (api = new PluginAPI()));
  afterEach(() => sinon.restore());

  describe('firing', () => {
    it('passes a value through the filters, lowest priority first and then as added', () => {
      api.addFilter('title', append('c'), 20);
      api.addFilter('title', append('a'));
      api.addFilter('title', append('b'));
      api.addFilter('title', append('0'), -Infinity);
      api.addFilter('title', append('z'), Infinity);
      api.addFilter('title', append('.'), 10.5);
      expect(api.applyFilters('title', '')).to.equal('0ab.cz');
    });

    it('gives the value back when nobody listens', () => {
      expect(api.applyFilters('title', 'x')).to.equal('x');
    });

    it('gives every action callback the same arguments, and returns nothing', () => {
      const second = sinon.spy();
      api.addAction('save', () => 'ignored');
      api.addAction('save', second);
      expect(api.doAction('save', 1)).to.equal(undefined);
      expect(second.args).to.deep.equal([[1]]);
    });

    it('passes the first acceptedArgs arguments, and never more than there are', () => {
      const spy = sinon.spy();
      [0, 1, 2, 9, Infinity].forEach((count, priority) =>
        api.addAction('save', spy, priority, count),
      );
      api.doAction('save', 'a', 'b', 'c');
      expect(spy.args.map((args) => args.join(''))).to.deep.equal(['', 'a', 'ab', 'abc', 'abc']);
    });

    it('passes no argument for none, and a one-element array as it is', () => {
      const spy = sinon.spy();
      api.addAction('save', spy);
      api.doAction('save');
      api.doAction('save', [{}]);
      expect(spy.args).to.deep.equal([[], [[{}]]]);
    });

    it('takes the arguments from an array, and leaves the array alone', () => {
      const spy = sinon.spy((a: string, b: string) => a + b);
      const args = ['a', 'b'];
      api.addFilter('join', spy, 10, 2);
      expect(api.applyFiltersRefArray('join', args)).to.equal('ab');
      api.doActionRefArray('join', args);
      expect(spy.args).to.deep.equal([args, ['a', 'b']]);
    });

    it('keeps actions and filters in one table, and counts them apart from the start of a run', () => {
      const counts: number[][] = [];
      api.addAction('both', () => counts.push([api.didAction('both'), api.didFilter('both')]));
      api.applyFilters('both', 0);
      api.doAction('both');
      api.doAction('unheard');
      expect(counts).to.deep.equal([
        [0, 1],
        [1, 1],
      ]);
      expect(api.didAction('unheard')).to.equal(1);
      expect(api.didFilter('unheard')).to.equal(0);
      expect(api.didAction('never')).to.equal(0);
    });

    it('runs "all" first, with the name and every argument, and ignores what it returns', () => {
      const heard: unknown[] = [];
      api.addFilter('title', append('!'), 1);
      api.addAction('all', (...args) => heard.push([api.currentFilter(), ...args]), 10, 0);
      expect(api.applyFilters('title', 'x', 7)).to.equal('x!');
      expect(api.applyFilters('unheard', 'y')).to.equal('y');
      expect(heard).to.deep.equal([
        ['title', 'title', 'x', 7],
        ['unheard', 'unheard', 'y'],
      ]);
    });

    it('runs a callback that "all" adds, even after the hook was freed', () => {
      api.addAction('all', () => {
        api.resetCounts();
        api.addFilter('title', append('!'));
      });
      expect(api.applyFilters('title', 'x')).to.equal('x!');
    });

    it('knows the innermost hook, and every hook that is running', () => {
      const ask = () => [
        api.currentAction(),
        api.doingAction('outer'),
        api.doingFilter('inner'),
        api.doingFilter(),
      ];
      api.addFilter('outer', () => api.applyFilters('inner', 0));
      api.addFilter('inner', ask);
      expect(api.applyFilters('outer', 0)).to.deep.equal(['inner', true, true, true]);
      expect(ask()).to.deep.equal([false, false, false, false]);
    });

    for (const hook of ['constructor', '__proto__', 'a/b', 'café', '0', ' ']) {
      it(`treats a hook named "${hook}" like any other`, () => {
        expect(api.hasFilter(hook)).to.equal(false);
        api.addFilter(hook, append('!'));
        expect(api.applyFilters(hook, 'x')).to.equal('x!');
        expect(api.didFilter(hook)).to.equal(1);
      });
    }

    it('keeps names apart that share their length and middle letter', () => {
      api.addFilter('a-b', append('1'));
      api.addFilter('c-d', append('2'));
      expect(['a-b', 'c-d', 'a-b'].map((hook) => api.applyFilters(hook, ''))).to.deep.equal([
        '1',
        '2',
        '1',
      ]);
    });

    it('shares nothing with another instance', () => {
      const other = new PluginAPI();
      api.addFilter('title', () => other.currentFilter());
      expect(api.applyFilters('title', '')).to.equal(false);
      expect(other.hasFilter('title')).to.equal(false);
      expect(other.didFilter('title')).to.equal(0);
    });
  });

  describe('asking and removing', () => {
    const callback = () => {};

    it('keeps priority 0 and zero accepted arguments', () => {
      expect(api.addFilter('title', callback, 0, 0)).to.equal(true);
      expect(api.hasFilter('title', callback)).to.equal(0);
      expect(api.getCallbacks('title')[0]).to.include({ callback, priority: 0, acceptedArgs: 0 });
    });

    it('answers with the lowest priority, or for one priority', () => {
      api.addAction('save', callback, 20);
      api.addAction('save', callback, 5);
      expect(api.hasAction('save', callback)).to.equal(5);
      expect(api.hasAction('save', callback, 20)).to.equal(true);
      expect(api.hasAction('save', callback, 10)).to.equal(false);
      expect(api.hasAction('save', () => {})).to.equal(false);
    });

    it('removes from one priority, 10 by default, and says whether it did', () => {
      api.addAction('save', callback, 5);
      expect(api.removeAction('save', callback)).to.equal(false);
      expect(api.removeFilter('save', callback, 5)).to.equal(true);
      expect(api.removeAction('save', callback, 5)).to.equal(false);
      expect(api.hasAction('save')).to.equal(false);
    });

    it('removes all at one priority, or all', () => {
      for (const priority of [0, 10]) api.addAction('save', callback, priority);
      expect(api.removeAllActions('save', 0)).to.equal(true);
      expect(api.hasAction('save', callback)).to.equal(10);
      api.removeAllFilters('save');
      expect(api.getCallbacks('save')).to.deep.equal([]);
    });

    it('zeroes the counts and keeps the callbacks at resetCounts', () => {
      api.addFilter('title', append('!'));
      api.applyFilters('title', '');
      api.doAction('unheard');
      api.resetCounts();
      expect(api.didFilter('title')).to.equal(0);
      expect(api.didAction('unheard')).to.equal(0);
      api.doAction('unheard');
      expect(api.applyFilters('title', '')).to.equal('!');
      expect(api.didAction('unheard')).to.equal(1);
    });
  });

  describe('bound hooks', () => {
    it('fire and count, and see callbacks that come later, also after resetCounts', () => {
      const [title, save, spy] = [
        api.bindFilter('title'),
        api.bindAction('save'),
        sinon.stub().returns(1),
      ];
      expect(title('x')).to.equal('x');
      expect(save(1)).to.equal(undefined);
      api.resetCounts();
      api.addFilter('title', (value, suffix) => value + suffix, 10, 2);
      api.addAction('save', spy, 10, 2);
      for (let run = 0; run < 500; run++) {
        expect(title('x', '!')).to.equal('x!');
        expect(save(1, 2)).to.equal(undefined);
      }
      expect(api.didFilter('title')).to.equal(500);
      expect(api.didAction('save')).to.equal(500);
      expect(spy.lastCall.args).to.deep.equal([1, 2]);
    });
  });

  describe('deprecated hooks', () => {
    it('warn first, and then fire', () => {
      const log: string[] = [];
      api = new PluginAPI({ onDeprecated: (text) => log.push(text) });
      api.addFilter('old', (value) => log.push(value));
      expect(api.applyFiltersDeprecated('old', ['x'], '2.0', 'new', 'Sorry.')).to.equal(2);
      api.doActionDeprecated('old', ['y'], '2.0');
      expect(log).to.deep.equal([
        '"old" is deprecated since version 2.0. Use "new" instead. Sorry.',
        'x',
        '"old" is deprecated since version 2.0.',
        'y',
      ]);
    });

    it('go to console.warn once for each text by default', () => {
      const warn = sinon.stub(console, 'warn');
      api.addAction('old', () => {});
      api.doActionDeprecated('old', [], '2.0');
      api.doActionDeprecated('old', [], '2.0');
      expect(warn.callCount).to.equal(1);
    });

    it('neither warn nor fire without callbacks, as in WordPress', () => {
      const warn = sinon.stub(console, 'warn');
      api.doActionDeprecated('old', [], '2.0');
      expect(api.applyFiltersDeprecated('old', ['x'], '2.0')).to.equal('x');
      expect(warn.called).to.equal(false);
      expect(api.didAction('old')).to.equal(0);
      expect(api.didFilter('old')).to.equal(0);
    });
  });

  describe('a wrong call', () => {
    class Cache {
      clear() {}
    }
    const pair = [new Cache(), 'clear'];
    const CASES: [string, unknown[], string][] = [
      ['addAction', ['', pair], 'Cache.clear: hook must be a non-empty string, not "".'],
      [
        'addAction',
        ['save', 'clear'],
        `on "save": callback must be a function or [object, 'method'], not "clear".`,
      ],
      [
        'addAction',
        ['save', [new Cache(), 'claer']],
        'Cache.claer on "save": the method must be a function, not undefined.',
      ],
      [
        'addAction',
        ['save', pair, NaN],
        'Cache.clear on "save": priority must be a number, not NaN.',
      ],
      ['addAction', ['save', pair, '5'], 'priority must be a number, not "5".'],
      ['addAction', ['save', pair, null], 'options must be an object, not null.'],
      [
        'addAction',
        ['save', pair, 10, -1],
        'acceptedArgs must be a whole number or Infinity, not -1.',
      ],
      ['addAction', ['save', pair, 10, 1.5], 'not 1.5.'],
      [
        'addAction',
        ['save', pair, { prio: 1 }],
        '"prio" is not one of priority, acceptedArgs, id, once, before, after, optional, signal.',
      ],
      [
        'addAction',
        ['save', pair, { id: 'Bad Id' }],
        'id must be lower-case words joined by - . _ or /',
      ],
      ['addAction', ['save', pair, { once: 1 }], 'once must be a boolean'],
      [
        'addAction',
        ['save', pair, { signal: new AbortController() }],
        'signal must be an AbortSignal',
      ],
      ['removeAction', ['save'], 'callback must be a function'],
      ['removeAction', ['save', 'id'], 'callback must be a function'],
      ['removeAllActions', ['save', false], 'priority must be a number'],
      ['hasAction', [5], 'hook must be a non-empty string, not 5.'],
      ['doAction', [undefined], 'hook must be a non-empty string, not undefined.'],
      ['applyFilters', [''], 'hook must be a non-empty string'],
      ['doingAction', [''], 'hook must be a non-empty string'],
      ['bindAction', [() => {}], 'not a function.'],
      ['doActionRefArray', ['save', 'ab'], 'on "save": args must be an array, not "ab".'],
      ['doActionDeprecated', ['save', undefined, '1'], 'args must be an array'],
    ];
    for (const [method, args, message] of CASES) {
      it(`to ${method} says: ${message}`, () => {
        expect(() => Reflect.get(api, method).call(api, ...args)).to.throw(TypeError, message);
        expect(api.hasAction('save')).to.equal(false);
        expect(api.didAction('save')).to.equal(0);
      });
    }

    it('to the constructor names the option', () => {
      expect(() => new PluginAPI({ onError: 5 } as never)).to.throw(
        'PluginAPI: onError must be a function, not 5.',
      );
      expect(() => new PluginAPI({ asyncContext: {} } as never)).to.throw(
        'must be an AsyncLocalStorage',
      );
    });
  });
});
