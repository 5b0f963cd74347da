import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI } from '../../../src/index.ts';
import { messageOf, rejectionOf, sleep } from '../../support/helpers.ts';

const failure = new Error('failed');
const fail = () => {
  throw failure;
};

describe("a callback's error", () => {
  it('reaches the caller unchanged, and leaves no hook running', () => {
    const api = new PluginAPI();
    api.addAction('outer', () => api.doAction('inner'));
    api.addAction('inner', fail);
    expect(() => api.doAction('outer')).to.throw(failure);
    expect(api.doingAction()).to.equal(false);
  });

  for (const reason of [undefined, null, 0, '']) {
    it(`rejects an async run even if it is ${JSON.stringify(reason)}`, async () => {
      const [api, later] = [new PluginAPI(), sinon.spy()];
      api.addAction('save', () => Promise.reject(reason));
      api.addAction('save', later);
      expect(await rejectionOf(api.doActionAsync('save'))).to.equal(reason);
      expect(later.called).to.equal(false);
      expect(api.doingAction()).to.equal(false);
    });
  }

  it('goes to onError instead, and the run goes on with the value it had', async () => {
    const onError = sinon.spy();
    const api = new PluginAPI({ onError });
    api.addFilter('price', (price) => price + 1, 1);
    api.addFilter('price', fail, 5);
    api.addFilter('price', (price) => price * 10);
    expect(api.applyFilters('price', 1)).to.equal(20);
    expect(await api.applyFiltersAsync('price', 1)).to.equal(20);
    const heard = [failure, { kind: 'filter', hook: 'price', callback: fail, priority: 5 }];
    expect(onError.args).to.deep.equal([heard, heard]);
  });

  it('is heard again from each enclosing run if onError rethrows', () => {
    const onError = sinon.stub().throws(failure);
    const api = new PluginAPI({ onError });
    api.addAction('outer', () => api.doAction('inner'));
    api.addAction('inner', fail);
    expect(() => api.doAction('outer')).to.throw(failure);
    expect(onError.args.map(([, { hook }]) => hook)).to.deep.equal(['inner', 'outer']);
  });

  it('goes to onError from a promise that doAction does not await', async () => {
    const onError = sinon.spy();
    const api = new PluginAPI({ onError });
    api.addAction('save', async () => fail());
    api.addAction('save', () => null);
    api.doAction('save');
    await sleep(0);
    expect(onError.args.map(([error, { kind }]) => [error, kind])).to.deep.equal([
      [failure, 'action'],
    ]);
  });
});

describe('an async run', () => {
  let api: PluginAPI;
  beforeEach(() => (api = new PluginAPI()));

  it('awaits "all" and then each callback in turn', async () => {
    const log: string[] = [];
    api.addAction('all', (hook) => sleep(3).then(() => log.push(hook)));
    api.addFilter(
      'title',
      (title, suffix) => sleep(1).then(() => log.push(title) && title + suffix),
      10,
      2,
    );
    api.addFilter('title', (title) => `${title}!`);
    expect(await api.applyFiltersAsync('title', 'a', 'b')).to.equal('ab!');
    expect(log).to.deep.equal(['title', 'a']);
  });

  it('is a promise and counts, even with no callback', async () => {
    const runs = [api.applyFiltersAsync('title', 'x'), api.doActionAsync('save', 1)];
    expect(runs.map((run) => run instanceof Promise)).to.deep.equal([true, true]);
    expect(api.didFilter('title')).to.equal(1);
    expect(api.didAction('save')).to.equal(1);
    expect(await Promise.all(runs)).to.deep.equal(['x', undefined]);
  });

  it('skips a callback that was removed while it waited', async () => {
    const removed = sinon.spy();
    api.addAction('save', () => sleep(1));
    api.addAction('save', removed);
    const run = api.doActionAsync('save');
    api.removeAction('save', removed);
    await run;
    expect(removed.called).to.equal(false);
  });

  it('rejects for a wrong call', async () => {
    expect(await messageOf(api.doActionAsync(''))).to.contain('hook must be a non-empty string');
  });
});
