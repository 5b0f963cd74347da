import { expect } from 'chai';
import sinon from 'sinon';
import { buildUniqueId, PluginAPI } from '../../src/index.ts';

class Counter {
  static create() {
    return this;
  }
  self() {
    return this;
  }
  other() {}
}

describe('a callback', () => {
  it('is the same when object and name are the same, and else not', () => {
    const [a, b] = [new Counter(), new Counter()];
    const ids = [
      [a, 'self'],
      [b, 'self'],
      [a, 'other'],
      [Counter, 'create'],
      Counter.create,
      Counter,
    ].map((each) => buildUniqueId(each as never));
    expect(new Set(ids).size).to.equal(6);
    expect(buildUniqueId([a, 'self'])).to.equal(ids[0]);
    expect(Reflect.ownKeys(a)).to.deep.equal([]);
  });

  it('has no id if it is none', () => {
    expect(() => buildUniqueId([null, 'a'] as never)).to.throw('callback must be a function or');
  });

  it('gets its object or class as this, even a frozen one', () => {
    const api = new PluginAPI();
    const counter = Object.freeze(new Counter());
    api.addFilter('instance', [counter, 'self']);
    api.addFilter('class', [Counter, 'create'], 10, 0);
    expect(api.applyFilters('instance', 0)).to.equal(counter);
    expect(api.applyFilters('class', 0)).to.equal(Counter);
    expect(api.removeFilter('instance', [counter, 'self'])).to.equal(true);
  });

  it('has its method looked up at each call', () => {
    const [api, counter] = [new PluginAPI(), new Counter()];
    api.addAction('save', [counter, 'other']);
    const spy = sinon.spy(counter, 'other');
    api.doAction('save');
    expect(spy.callCount).to.equal(1);
  });

  it('is safe from changes to the pair, and to the result of getCallbacks', () => {
    const [api, counter] = [new PluginAPI(), new Counter()];
    const pair: [Counter, string] = [counter, 'self'];
    api.addFilter('who', pair);
    pair[1] = 'other';
    const listed = api.getCallbacks('who');
    Object.assign(listed[0]!.callback, { 1: 'other' });
    listed.pop()!.priority = 1;
    expect(api.applyFilters('who', 0)).to.equal(counter);
    expect(api.hasFilter('who', [counter, 'self'])).to.equal(10);
  });
});
