import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI } from '../../../src/index.ts';
import { heat, sleep } from '../../support/helpers.ts';

describe('what a callback returns to doAction, with onError', () => {
  let onError: sinon.SinonSpy;
  let api: PluginAPI;
  beforeEach(() => {
    onError = sinon.spy();
    api = new PluginAPI({ onError });
  });

  it('is not started if it is a lazy query, even on a hot hook', async () => {
    const start = sinon.spy();
    // oxlint-disable-next-line unicorn/no-thenable
    api.addAction('save', () => ({ then: start, catch: start }));
    heat(() => api.doAction('save'));
    api.doAction('save');
    await sleep(0);
    sinon.assert.notCalled(start);
  });

  it('is watched if it is a promise of another realm', async () => {
    api.addAction('save', () => runInNewContext('Promise.reject("failed")'));
    api.doAction('save');
    await sleep(0);
    expect(onError.firstCall.args[0]).to.equal('failed');
  });
});
