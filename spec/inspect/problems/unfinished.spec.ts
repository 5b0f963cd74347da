import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI } from '../../../src/index.ts';
import { inspect, type Inspector } from '../../../src/inspect/index.ts';
import { hang, useClock } from '../support.ts';

describe('the problem "unfinished"', () => {
  let api: PluginAPI;
  let inspector: Inspector;
  let tick: (ms: number) => void;
  beforeEach(() => {
    tick = useClock();
    api = new PluginAPI();
    api.addAction('save', hang);
    inspector = inspect(api, { maxRuns: 1 });
  });
  afterEach(() => sinon.restore());

  it('is not reported before a second is up', () => {
    void api.doActionAsync('save');
    tick(999);
    expect(inspector.problems()).to.deep.equal([]);
  });

  it('names the callback after a second', () => {
    void api.doActionAsync('save');
    tick(1000);
    expect(inspector.problems()).to.deep.equal([
      {
        kind: 'unfinished',
        hook: 'save',
        message:
          'hang on "save" has not finished after 1.00 s. Make sure that its promise settles, or give the hook a timeout.',
      },
    ]);
  });

  it('is reported once for many calls, though their runs were dropped', () => {
    for (let i = 0; i < 3; i++) void api.doActionAsync('save');
    tick(2000);
    expect(inspector.problems()).to.have.length(1);
    expect(inspector.problems()[0]!.message).to.contain('(3 calls have not)');
  });

  describe('with more open calls than there is room for', () => {
    function fireMany(hook: string) {
      return Array.from({ length: 1500 }, () => api.doActionAsync(hook));
    }
    const messages = () => inspector.problems().map(({ message }) => message);

    it('still begins with the oldest call, whose time goes on', () => {
      api.addAction('lock', hang);
      void api.doActionAsync('lock');
      tick(500);
      void fireMany('save');
      tick(1000);
      expect(messages()[0]).to.contain('on "lock" has not finished after 1.50 s');
      expect(inspector.summary().hooks[1]).to.include({ hook: 'lock', ownTime: 1500 });
    });

    it('says that there may be more', () => {
      void fireMany('save');
      tick(1000);
      expect(messages()[0]).to.contain('(1,000 or more calls have not)');
    });
  });

  it('points from a callback that only waits to the hook that it fired', () => {
    api.addAction('publish', () => api.doActionAsync('save'));
    void api.doActionAsync('publish');
    tick(1000);
    expect(inspector.problems()[0]!.message).to.contain('A hook that it fired has not finished');
  });

  it('is not reported for a slow callback that has settled', async () => {
    api.addAction('slow', async () => tick(5000));
    await api.doActionAsync('slow');
    expect(inspector.problems()).to.deep.equal([]);
  });
});
