import { expect } from 'chai';
import sinon from 'sinon';
import type { PluginAPI } from '../../../src/index.ts';
import { describeColdAndHot } from '../../definitions/ways-to-fire.ts';

describeColdAndHot('a run that goes on after an error', (API) => {
  let onError: sinon.SinonSpy;
  let api: PluginAPI;
  beforeEach(() => (api = new API({ onError: (onError = sinon.spy()) })));

  it('is not wrapped by an interceptor that was added during it', () => {
    api.addFilter('title', () => {
      api.intercept(() => 'intercepted');
      throw new Error('failed');
    });
    api.addFilter('title', (title) => `${title}!`);
    expect(api.applyFilters('title', 'a')).to.equal('a!');
  });

  it('reports the error of an object that refuses to tell its class', () => {
    const failure = new Error('failed');
    const get = (_target, key) => {
      if (key !== 'save') throw new Error(`Unexpected ${key}`);
      return sinon.stub().throws(failure);
    };
    api.addAction('save', [new Proxy({}, { get }) as { save(): void }, 'save']);
    api.doAction('save');
    expect(onError.firstCall.args[0]).to.equal(failure);
  });

  it("takes a callback's own endless recursion for its error, also on a nested hook", () => {
    const endless = (): number => endless() + 1;
    api.addAction('save', (isNested) => (isNested ? endless() : api.doAction('save', true)));
    api.doAction('save', false);
    expect(onError.firstCall.args[0]).to.be.instanceOf(RangeError);
  });

  it('names a method that has gone since it was added', () => {
    const cache: { clear?(): void } = { clear() {} };
    api.addAction('save', [cache as { clear(): void }, 'clear']);
    delete cache.clear;
    api.doAction('save');
    expect(onError.firstCall.args[0].message).to.contain(
      'Object.clear on "save": the method must be',
    );
  });
});
