import { createHooks } from '@wordpress/hooks';
import { expect } from 'chai';
import { fromWordPressHooks, type WordPressBridge } from '../../src/wordpress/index.ts';
import { messageOf } from '../support/helpers.ts';

describe('a callback on the bridge that unhooks itself', () => {
  let hooks: ReturnType<typeof createHooks>;
  let bridge: WordPressBridge;
  let calls: number;
  beforeEach(() => {
    hooks = createHooks();
    bridge = fromWordPressHooks(hooks);
    calls = 0;
  });

  function save() {
    if (++calls > 5) throw new Error('It is being called without end.');
    bridge.removeAction('save', save);
    hooks.doAction('save');
    bridge.addAction('save', save);
  }

  it('is called once in each run if it saves and hooks itself again', () => {
    bridge.addAction('save', save);
    hooks.doAction('save');
    hooks.doAction('save');
    expect(calls).to.equal(2);
  });

  it('leaves no handler if it stays unhooked', () => {
    const leave = () => bridge.removeAction('save', leave);
    bridge.addAction('save', leave);
    hooks.doAction('save');
    expect(hooks.actions.save!.handlers).to.deep.equal([]);
  });

  it('does not count as a callback while it is still running', () => {
    const leave = (): boolean => bridge.removeFilter('title', leave) && bridge.hasFilter('title');
    bridge.addFilter('title', leave);
    expect(hooks.applyFilters('title', '')).to.equal(false);
  });

  it('is called once in each run if it is a once callback that adds itself again', () => {
    const next = () => ++calls < 5 && bridge.addAction('save', next, { once: true });
    bridge.addAction('save', next, { once: true });
    hooks.doAction('save');
    hooks.doAction('save');
    expect(calls).to.equal(2);
  });

  it('is called once in each run if it awaits before it hooks itself again', async () => {
    async function update() {
      if (++calls > 5) return;
      bridge.removeAction('save', update);
      await hooks.doActionAsync('save');
      bridge.addAction('save', update);
    }
    bridge.addAction('save', update);
    await hooks.doActionAsync('save');
    await hooks.doActionAsync('save');
    expect(calls).to.equal(2);
  });

  it('is called once in each run if it unhooks itself only after an await', async () => {
    async function update() {
      if (++calls > 5) return;
      await Promise.resolve();
      bridge.removeAction('save', update);
      bridge.addAction('save', update);
    }
    bridge.addAction('save', update);
    await hooks.doActionAsync('save');
    expect(calls).to.equal(1);
  });

  it('can be removed if it unhooked itself through the package and came back', () => {
    function reset() {
      hooks.removeAllActions('save', '');
      bridge.addAction('save', reset);
    }
    bridge.addAction('save', reset);
    hooks.doAction('save');
    bridge.removeAction('save', reset);
    expect(hooks.actions.save!.handlers).to.deep.equal([]);
  });

  it('passes on the very promise that it returns', () => {
    const request = Promise.resolve('body');
    bridge.addFilter('fetch', () => request, { once: true });
    expect(hooks.applyFilters('fetch', undefined)).to.equal(request);
  });

  it('leaves no handler once its promise has rejected', async () => {
    bridge.addAction('save', async () => Promise.reject(new Error('Boom.')), { once: true });
    expect(await messageOf(hooks.doActionAsync('save'))).to.equal('Boom.');
    expect(hooks.actions.save!.handlers).to.deep.equal([]);
  });
});
