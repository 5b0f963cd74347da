import { expect } from 'chai';
import sinon from 'sinon';
import { defineFilter, defineHooks, HookContractError, PluginAPI } from '../../../src/index.ts';
import { heat, isHot } from '../../support/helpers.ts';

describe('a hot filter with no generated code', () => {
  let api: PluginAPI;
  let onError: sinon.SinonSpy;
  let text: { trim(value: string): string; shout(value: string): string };
  const fire = (...args: unknown[]) => api.applyFilters('title', ' a ', ...args);

  beforeEach(() => {
    api = new PluginAPI({ compile: false, onError: (onError = sinon.spy()) });
    text = { trim: (value) => value.trim(), shout: (value) => `${value}!` };
    api.addFilter('title', [text, 'trim'], 10);
    api.addFilter('title', [text, 'shout'], 20);
    heat(fire);
    expect(isHot(api, 'title')).to.equal(true);
  });

  it('passes the value from each callback to the next, and counts the run', () => {
    api.resetCounts();
    expect(fire()).to.equal('a!');
    expect(api.didFilter('title')).to.equal(1);
  });

  it('calls a stub that is put on a method afterwards, with the value alone', () => {
    const shout = sinon.stub(text, 'shout').returns('stub');
    expect(fire('other')).to.equal('stub');
    sinon.assert.calledOnceWithExactly(shout, 'a');
  });

  it('is the current filter while it runs, and no longer', () => {
    text.shout = () => api.currentFilter()!;
    expect(fire()).to.equal('title');
    expect(api.doingFilter()).to.equal(false);
  });

  it('keeps the last good value after an error', () => {
    sinon.stub(text, 'shout').throws();
    expect(fire()).to.equal('a');
    expect(onError.firstCall.args[1].priority).to.equal(20);
  });

  it('gives every argument to a callback that is added during the run', () => {
    text.trim = (value) => {
      api.addFilter('title', (title, suffix) => title + suffix, 15, 2);
      return value.trim();
    };
    expect(fire('?')).to.equal('a?!');
  });

  it('can still be fired as an action, even with no argument', () => {
    const trim = sinon.stub(text, 'trim');
    api.doAction('title');
    expect(trim.args).to.deep.equal([[]]);
    expect(api.didAction('title')).to.equal(1);
  });

  it('goes back to the plain loop once a callback takes more than the value', () => {
    api.addFilter('title', (title, suffix) => title + suffix, 30, 2);
    heat(fire);
    heat(fire);
    expect(fire('?')).to.equal('a!?');
  });

  it('still refuses a promise if its definition does', () => {
    api = new PluginAPI({ compile: false, hooks: defineHooks({ title: defineFilter() }) });
    api.addFilter('title', [text, 'trim']);
    heat(fire);
    sinon.stub(text, 'trim').resolves('late');
    expect(fire).to.throw(HookContractError);
  });
});
