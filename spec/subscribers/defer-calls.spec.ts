import { expect } from 'chai';
import sinon from 'sinon';
import { deferCalls, PluginAPI } from '../../src/index.ts';

class Store {
  static methodHooks = { title: ['the_title', 5, 2] };
  static _boot(..._args: unknown[]) {
    return this;
  }
  calls: unknown[][] = [];
  _save(...args: unknown[]) {
    this.calls.push(args);
  }
  _title(...args: unknown[]) {
    return args;
  }
}

describe('deferCalls', () => {
  let api: PluginAPI;
  let store: Store;
  let later: ReturnType<typeof deferCalls<Store>>;
  beforeEach(() => {
    [api, store] = [new PluginAPI(), new Store()];
    later = deferCalls(store, api);
  });

  it('makes each call at init by default, with only the saved arguments', () => {
    later.save('a', 'b');
    later.save('a', 'b');
    expect(store.calls).to.deep.equal([]);
    api.doAction('init', 'ignored');
    expect(store.calls).to.deep.equal([
      ['a', 'b'],
      ['a', 'b'],
    ]);
  });

  it('passes exactly acceptedArgs of the hook first, and returns the result', () => {
    later.title('saved');
    expect(api.applyFilters('the_title', 1)).to.deep.equal([1, undefined, 'saved']);
    expect(api.applyFilters('the_title', 1, 2, 3)).to.deep.equal([1, 2, 'saved']);
  });

  it('takes a class for its static methods', () => {
    deferCalls(Store, api).boot();
    expect(api.applyFilters('init', 0)).to.equal(Store);
  });

  it("takes a plain object's own methodHooks", () => {
    deferCalls({ methodHooks: { echo: 'x' }, _echo: (text: string) => text }, api).echo('a');
    expect(api.applyFilters('x', '')).to.equal('a');
  });

  it('calls a spy that comes later', () => {
    later.save('a');
    const spy = sinon.spy(store, '_save');
    api.doAction('init');
    expect(spy.args).to.deep.equal([['a']]);
  });

  it('sets up a callback on a hook, or on none', () => {
    expect(later.setupCallback('title', ['s'], 1)('a', 'b')).to.deep.equal(['a', 's']);
    expect(later.setupCallback('title', ['s'])('a')).to.deep.equal(['s']);
    const callbacks = [
      later.setupCallback('save', [1], 'x'),
      later.setupCallback('title', [], ['y', 3, 1]),
    ];
    expect(later.getCallbacks()).to.deep.equal([
      { method: 'save', hook: 'x', priority: 10, args: [1], callback: callbacks[0] },
      { method: 'title', hook: 'y', priority: 3, args: [], callback: callbacks[1] },
    ]);
    api.removeAllActions('x');
    expect(later.getCallbacks('save')).to.deep.equal([]);
  });

  it("removes from the method's own hook, from another, or from all, and counts", () => {
    later.title();
    for (const where of ['init', 'init', 'x', ['x', 3], 'y'] as const)
      later.setupCallback('save', [], where);
    expect(later.removeCallback('save')).to.equal(2);
    expect(later.removeCallback('save', 'x', 3)).to.equal(1);
    expect(later.removeCallback('save', true)).to.equal(2);
    expect(api.hasAction('init')).to.equal(false);
    expect(api.hasAction('x')).to.equal(false);
    expect(api.hasAction('the_title')).to.equal(true);
  });

  it('names what is wrong', () => {
    expect(() => later.setupCallback('nope' as never, [], 'x')).to.throw(
      'Store._nope on "x": the method must be a function',
    );
    expect(() => later.setupCallback('save', [], ['x', 10, Infinity])).to.throw(
      'acceptedArgs must be a whole number, not Infinity',
    );
    expect(() => later.removeCallback('save', 5 as never)).to.throw(
      'Store._save: hook must be a name, or true for all hooks, not 5.',
    );
    expect(() => deferCalls(store, undefined as never)).to.throw('Store: api must be a PluginAPI');
  });
});
