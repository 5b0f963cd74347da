import { AsyncLocalStorage } from 'node:async_hooks';
import { expect } from 'chai';
import sinon from 'sinon';
import { defineAction, defineHooks, PluginAPI } from '../../../src/index.ts';
import { heat, messageOf, sleep } from '../../support/helpers.ts';

/** Recursion that outruns its limit stops here, so that a test fails rather than hangs. */
const TOO_MANY_CALLS = 20_000;
let calls: number;

/** Adds a callback twice. If both can go on at each level, they make 2^depth calls. */
function addTwice(api: PluginAPI, hook: string, callback: (name: string) => unknown) {
  for (const priority of [10, 10])
    api.addAction(hook, (name) => ++calls < TOO_MANY_CALLS && callback(name), priority);
}

function ignoringErrors(work: () => void) {
  try {
    work();
  } catch {}
}

/** Does the work with this many more frames on the native stack. */
function deepDown(frames: number, work: () => void): number {
  if (frames > 0) return deepDown(frames - 1, work) + 1;
  work();
  return 0;
}

describe('two callbacks that fire their own hook', () => {
  let onError: sinon.SinonSpy;
  beforeEach(() => {
    calls = 0;
    onError = sinon.spy();
  });

  it('stop at maxDepth if they are async, and their error goes to onError', async () => {
    const api = new PluginAPI({ maxDepth: 30, onError });
    addTwice(api, 'save', async () => api.doAction('save'));
    api.doAction('save');
    await sleep(0);
    expect(calls).to.equal(60);
    expect(onError.firstCall.args[0].message).to.contain('maxDepth (30): save > save');
  });

  it('stop at maxDepth if they catch the error', () => {
    const api = new PluginAPI({ maxDepth: 30 });
    addTwice(api, 'save', () => ignoringErrors(() => api.doAction('save')));
    api.doAction('save');
    expect(calls).to.equal(60);
  });

  it('stop at maxDepth if they fire it from onError', () => {
    const api: PluginAPI = new PluginAPI({
      maxDepth: 30,
      onError: () => ignoringErrors(() => api.doAction('save')),
    });
    addTwice(api, 'save', () => JSON.parse(''));
    api.doAction('save');
    expect(calls).to.equal(60);
  });

  it('stop at maxDepth in async runs whose rejections they catch', async () => {
    const api = new PluginAPI({ maxDepth: 30 });
    addTwice(api, 'save', () => api.doActionAsync('save').catch(() => {}));
    await api.doActionAsync('save');
    expect(calls).to.equal(60);
  });

  it('stop at maxDepth after an await, with asyncContext', async () => {
    const api = new PluginAPI({ maxDepth: 30, asyncContext: new AsyncLocalStorage() });
    addTwice(api, 'save', async () => {
      await Promise.resolve();
      await api.doActionAsync('save').catch(() => {});
    });
    await api.doActionAsync('save');
    expect(calls).to.equal(60);
  });

  it('stop on a parallel hook', async () => {
    const hooks = defineHooks({ save: defineAction({ parallel: true }) });
    const api = new PluginAPI({ hooks, onError }) as PluginAPI;
    addTwice(api, 'save', () => api.doActionAsync('save'));
    expect(await messageOf(api.doActionAsync('save'))).to.contain('save > save');
    expect(calls).to.be.below(TOO_MANY_CALLS);
  });

  it('stop if they are on "all", and fire a new name each time', () => {
    const api = new PluginAPI({ maxDepth: 30 });
    addTwice(api, 'all', (name) => ignoringErrors(() => api.doAction(`log_${name}`)));
    api.doAction('save');
    expect(calls).to.be.below(TOO_MANY_CALLS);
  });

  it('name the hook if the native stack ends before maxDepth', () => {
    const api = new PluginAPI({ maxDepth: 50_000, onError });
    addTwice(api, 'save', () => api.doAction('save'));
    expect(() => api.doAction('save')).to.throw(RangeError, 'save > save');
    sinon.assert.notCalled(onError);
  });

  it('name the hook if the native stack ends on a hot hook', () => {
    const api = new PluginAPI({ maxDepth: 50_000, onError });
    api.addAction('save', (again) => again && api.doAction('save', true));
    heat(() => api.doAction('save', false));
    expect(() => api.doAction('save', true)).to.throw(RangeError, 'save > save');
  });

  it('name the hook if they use up the native stack in a few levels', () => {
    const api = new PluginAPI({ onError });
    addTwice(api, 'save', () => deepDown(500, () => api.doAction('save')));
    expect(() => api.doAction('save')).to.throw(RangeError, 'save > save');
  });

  it('stop if they use up the native stack in a few levels, and catch the error', () => {
    const api = new PluginAPI();
    addTwice(api, 'save', () => ignoringErrors(() => deepDown(500, () => api.doAction('save'))));
    api.doAction('save');
    expect(calls).to.be.below(TOO_MANY_CALLS);
  });

  it('leave other hooks working while they are stopped', () => {
    const api = new PluginAPI({ maxDepth: 30 });
    const log = sinon.spy();
    api.addAction('log', log);
    api.addAction('request', () => ignoringErrors(() => api.doAction('save')));
    api.addAction('request', () => api.doAction('log'));
    addTwice(api, 'save', () => api.doAction('save'));
    api.doAction('request');
    sinon.assert.calledOnce(log);
  });

  it('are called again once the outermost run has ended', () => {
    const api = new PluginAPI({ maxDepth: 30 });
    addTwice(api, 'save', () => ignoringErrors(() => api.doAction('save')));
    api.doAction('save');
    api.doAction('save');
    expect(calls).to.equal(120);
  });
});

describe('a parallel hook that fires itself after an await', () => {
  let api: PluginAPI;
  beforeEach(() => {
    calls = 0;
    const hooks = defineHooks({ save: defineAction({ parallel: true }) });
    api = new PluginAPI({ hooks, asyncContext: new AsyncLocalStorage() });
  });

  it('is stopped by its breadth, long before any branch is too deep', async () => {
    const save = async () => {
      if (++calls > 2 * TOO_MANY_CALLS) return;
      await Promise.resolve();
      await api.doActionAsync('save');
    };
    api.addAction('save', () => save());
    api.addAction('save', () => save());
    expect(await messageOf(api.doActionAsync('save'))).to.contain('10000 runs at once');
  });

  it('may do so any number of times in a row', async () => {
    api.addAction('save', async (isNested) => {
      while (!isNested && ++calls < 10_100) await api.doActionAsync('save', true);
    });
    await api.doActionAsync('save', false);
    expect(calls).to.equal(10_100);
  });
});
