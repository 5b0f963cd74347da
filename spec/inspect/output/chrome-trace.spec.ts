import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI } from '../../../src/index.ts';
import { inspect } from '../../../src/inspect/index.ts';
import { FrontPage } from '../../recordings/front-page.ts';
import { sleep } from '../../support/helpers.ts';
import { inspectShop } from '../shop.ts';

interface TraceEvent {
  name: string;
  ph: string;
  ts: number;
  dur: number;
  tid: number;
  args: object;
}

const completeEventsOf = (json: string) =>
  (JSON.parse(json).traceEvents as TraceEvent[]).filter(({ ph }) => ph === 'X');

describe('toChromeTrace()', () => {
  afterEach(() => sinon.restore());

  it('has a complete event, in microseconds, for each run and call', () => {
    const api = new PluginAPI();
    const [now, inspector] = [sinon.stub(performance, 'now').returns(1), inspect(api)];
    api.addFilter('title', function slow() {
      now.returns(3.5);
      return 2;
    });
    api.applyFilters('title', 1);
    const shared = { ph: 'X', ts: 1000, dur: 2500, pid: 1, tid: 1 };
    expect(completeEventsOf(inspector.toChromeTrace({ values: true }))).to.deep.equal([
      { ...shared, name: 'title', cat: 'filter', args: { hook: 'title', before: '1', after: '2' } },
      {
        ...shared,
        name: 'slow',
        cat: 'callback',
        args: { hook: 'title', priority: 10, before: '1', after: '2', changed: true },
      },
    ]);
  });

  it('nests the events of each thread strictly, though runs overlap or are not awaited', async () => {
    const api = new PluginAPI();
    const inspector = inspect(api);
    api.addAction('slow', (ms) => sleep(ms));
    api.addAction('fan', () => Promise.all([3, 6].map((ms) => api.doActionAsync('slow', ms))));
    api.addAction('forget', () => void api.doActionAsync('slow', 2));
    api.doAction('forget');
    await api.doActionAsync('fan');
    new FrontPage().serve(api);
    await api.doActionAsync('fan');

    const stacks = new Map<number, number[]>();
    for (const { name, ts, dur, tid } of completeEventsOf(inspector.toChromeTrace())) {
      const ends = (stacks.get(tid) ?? []).filter((end) => end > ts);
      expect(ts + dur, name).to.be.at.most(ends.at(-1) ?? Infinity);
      stacks.set(tid, [...ends, ts + dur]);
    }
    expect(stacks.size).to.equal(3);
  });

  describe('of a shop with plugins', () => {
    let events: TraceEvent[];
    before(async () => (events = completeEventsOf((await inspectShop()).toChromeTrace())));
    const eventOf = (name: string) => events.find((event) => event.name === name)!;

    it('names the plugin', () => {
      expect(eventOf('addTax').args).to.include({ plugin: 'tax' });
    });

    it('marks a veto', () => {
      expect(eventOf('block').args).to.include({ vetoed: true });
    });

    it('puts parallel calls on different threads', () => {
      expect(eventOf('alert').tid).not.to.equal(eventOf('bookTax').tid);
    });

    it('puts a hook on the thread of the parallel call that fired it', () => {
      expect(eventOf('mail_sent').tid).to.equal(eventOf('alert').tid);
    });
  });

  it('states what was dropped', () => {
    const api = new PluginAPI();
    const inspector = inspect(api, { maxRuns: 1 });
    for (const hook of ['a', 'b']) api.doAction(hook);
    expect(JSON.parse(inspector.toChromeTrace()).otherData.cuts[0]).to.contain('1 run was dropped');
  });

  it('draws a call that is not over up to now', () => {
    const api = new PluginAPI();
    const [now, inspector] = [sinon.stub(performance, 'now').returns(1), inspect(api)];
    api.addAction('x', () => new Promise(() => {}));
    void api.doActionAsync('x');
    now.returns(3);
    expect(completeEventsOf(inspector.toChromeTrace())[1]).to.include({ dur: 2000 });
  });
});
