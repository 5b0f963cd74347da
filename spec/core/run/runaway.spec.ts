import { expect } from 'chai';
import sinon from 'sinon';
import { defineAction, defineHooks, PluginAPI } from '../../../src/index.ts';
import { describeColdAndHot, describeEachWay } from '../../definitions/ways-to-fire.ts';
import { createAsyncContext } from '../../support/async-context.ts';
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

describeEachWay('runaway recursion', ({ createAPI, doAction }) => {
  let onError: sinon.SinonSpy;
  let api: PluginAPI;
  beforeEach(() => {
    onError = sinon.spy();
    api = createAPI({ maxDepth: 20, onError });
  });

  it('gives a short error that names the repeating hooks, and leaves none running', () => {
    api.addAction('start', () => doAction(api, 'ping'));
    api.addAction('ping', () => doAction(api, 'pong'));
    api.addAction('pong', () => doAction(api, 'ping'));
    expect(() => doAction(api, 'start')).to.throw(
      RangeError,
      /^Hooks nest deeper than maxDepth \(20\): (ping > pong > ping|pong > ping > pong)\. Stop/,
    );
    expect(api.doingAction()).to.equal(false);
  });

  it('names the hooks that repeat without end, and not one that is nested in itself once', () => {
    api.addAction('render', (isInner) => doAction(api, isInner ? 'save' : 'render', true));
    api.addAction('save', () => doAction(api, 'save'));
    expect(() => doAction(api, 'render', false)).to.throw(': save > save.');
  });

  it('allows exactly maxDepth runs, and never goes to onError', () => {
    api.addAction('save', () => doAction(api, 'save'));
    expect(() => doAction(api, 'save')).to.throw('save > save');
    expect(api.didAction('save')).to.equal(20);
    sinon.assert.notCalled(onError);
  });

  it('has every hook throw that is fired within the repeating runs', () => {
    const log = sinon.spy();
    api.addAction('log', log);
    api.addAction('save', () => ignoringErrors(() => doAction(api, 'save')));
    api.addAction('save', () => doAction(api, 'log'));
    expect(() => doAction(api, 'save')).to.throw(RangeError, 'save > save');
    sinon.assert.notCalled(log);
  });
});

describeColdAndHot('runaway recursion', (API) => {
  it('is caught in async runs that nest before their first await', async () => {
    const api = new API();
    api.addAction('save', async () => {});
    api.addAction('save', () => api.doActionAsync('save'));
    expect(await messageOf(api.doActionAsync('save'))).to.contain('maxDepth (500): save > save');
  });
});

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

  it('stop at maxDepth in async runs whose rejections they catch', async () => {
    const api = new PluginAPI({ maxDepth: 30 });
    addTwice(api, 'save', () => api.doActionAsync('save').catch(() => {}));
    await api.doActionAsync('save');
    expect(calls).to.equal(60);
  });

  it('stop at maxDepth after an await, with asyncContext', async () => {
    const api = new PluginAPI({ maxDepth: 30, asyncContext: createAsyncContext() });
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
