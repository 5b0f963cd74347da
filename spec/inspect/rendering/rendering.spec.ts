import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI } from '../../../src/index.ts';
import { inspect } from '../../../src/inspect/index.ts';
import { duration } from '../../../src/inspect/rendering/format.ts';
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
    expect(completeEventsOf(inspector.toChromeTrace())).to.deep.equal([
      { ...shared, name: 'title', cat: 'filter', args: { hook: 'title', before: '1', after: '2' } },
      {
        ...shared,
        name: 'slow',
        cat: 'callback',
        args: { hook: 'title', priority: 10, before: '1', after: '2' },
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

  it('draws a call that is not over up to now', () => {
    const api = new PluginAPI();
    const [now, inspector] = [sinon.stub(performance, 'now').returns(1), inspect(api)];
    api.addAction('x', () => new Promise(() => {}));
    void api.doActionAsync('x');
    now.returns(3);
    expect(completeEventsOf(inspector.toChromeTrace())[1]).to.include({ dur: 2000 });
  });
});

describe('toHTML()', () => {
  it("holds the user's text only as text, and refers to nothing outside", () => {
    const [api, text] = [new PluginAPI(), `</script><b id='x'>"`];
    const inspector = inspect(api);
    api.addFilter(text, [{ [text]() {} }, text]);
    api.addAction('all', () => {});
    api.applyFilters(text, text);
    const html = inspector.toHTML();
    expect(html).to.contain('&#60;/script&#62;&#60;b id=&#39;x&#39;&#62;&#34;');
    expect(html).not.to.match(/<b id|src=|https?:/);
    expect(html.match(/<h2>\w+/g)).to.deep.equal([
      '<h2>Problems',
      '<h2>Timeline',
      '<h2>Hooks',
      '<h2>Callbacks',
    ]);
  });

  it('says so when there is nothing to show, or too much', () => {
    const api = new PluginAPI({ onError() {} });
    const inspector = inspect(api);
    api.doAction('ignored');
    expect(inspector.toHTML())
      .to.contain('None found.')
      .and.contain('No run reached a callback.')
      .and.contain('1 hook that reached no callback');
    api.addAction('x', () => JSON.parse(''));
    for (let run = 0; run < 2500; run++) api.doAction('x');
    expect(inspector.toHTML())
      .to.contain('The shortest 1,000 bars are not drawn.')
      .and.contain('The last 100 runs')
      .and.contain('threw SyntaxError');
  });

  it('says how many runs were dropped', () => {
    const api = new PluginAPI();
    const inspector = inspect(api, { maxRuns: 2 });
    api.addAction('x', () => {});
    for (const hook of ['x', 'y', 'x', 'x', 'y']) api.doAction(hook);
    expect(inspector.toHTML()).to.contain(
      '3 runs were dropped, since maxRuns is 2: 2 that reached no callback, and 1 that did.',
    );
  });

  it('says how many runs did not fit the page', () => {
    const api = new PluginAPI();
    const inspector = inspect(api);
    for (let i = 0; i < 100; i++) api.addAction('x', () => {});
    for (let i = 0; i < 205; i++) api.doAction('x');
    expect(inspector.toHTML()).to.contain('it leaves out 5 short runs');
  });

  it('says when rows were dropped', () => {
    const api = new PluginAPI();
    const inspector = inspect(api, { maxRuns: 1 });
    for (let i = 0; i < 1001; i++) api.doAction(`hook-${i}`);
    expect(inspector.toHTML()).to.contain('Each table keeps only its 1,000 slowest rows.');
  });

  it('gives times in the unit that suits them', () => {
    expect([0.0123, 12.34, 1234].map(duration)).to.deep.equal(['12 µs', '12.3 ms', '1.23 s']);
  });
});
