import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI } from '../../../src/index.ts';
import { rejectionOf, wait } from '../../support/helpers.ts';

describe('a hook with 100,000 unfinished runs', () => {
  const never = new Promise(() => {});
  let clock: sinon.SinonFakeTimers;
  let onError: sinon.SinonSpy;
  let api: PluginAPI;
  beforeEach(() => {
    clock = sinon.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] });
    onError = sinon.spy();
    api = new PluginAPI({ onError });
    api.addFilter('load', (value) => value);
  });
  afterEach(() => clock.restore());

  const start = (count: number, value: unknown) =>
    Array.from({ length: count }, () => api.applyFiltersAsync('load', value));

  it('refuses one more, past onError, and takes runs again once those have ended', async () => {
    const runs = start(100_000, 1);
    const refusal = rejectionOf(api.applyFiltersAsync('load', 1));
    await runs.at(-1);
    expect(await refusal).to.be.instanceOf(RangeError);
    sinon.assert.notCalled(onError);
    expect(await api.applyFiltersAsync('load', 2)).to.equal(2);
  });

  it('goes on refusing while they are ending, so that a slow fan-out cannot grow again', async () => {
    const slowRuns = [900, 1800].flatMap((milliseconds) => start(1, wait(milliseconds)));
    const runs = start(99_998, 1);
    await rejectionOf(api.applyFiltersAsync('load', 1));
    await runs.at(-1);

    clock.tick(900);
    await slowRuns[0];
    clock.tick(800);
    expect(await rejectionOf(api.applyFiltersAsync('load', 1))).to.be.instanceOf(RangeError);
  });

  it('refuses for a second if one of them hangs, while other hooks run', async () => {
    const runs = [...start(1, never), ...start(99_999, 1)];
    await rejectionOf(api.applyFiltersAsync('load', 1));
    await runs.at(-1);

    clock.tick(999);
    expect(await rejectionOf(api.applyFiltersAsync('load', 1))).to.be.instanceOf(RangeError);
    expect(await api.applyFiltersAsync('other', 1)).to.equal(1);
    clock.tick(1);
    expect(await api.applyFiltersAsync('load', 1)).to.equal(1);
  });
});
