import { expect } from 'chai';
import sinon from 'sinon';
import { defineAction, defineAsyncFilter, defineHooks, PluginAPI } from '../../src/index.ts';
import { inspect } from '../../src/inspect/index.ts';
import { createAsyncContext } from '../support/async-context.ts';
import { rejectionOf, sleep } from '../support/helpers.ts';
import { outline, useClock } from './support.ts';

class Titles {
  shout(title: string) {
    return title.toUpperCase();
  }
}

describe('inspect', () => {
  let api: PluginAPI;
  beforeEach(() => (api = new PluginAPI()));
  afterEach(() => sinon.restore());

  it('records runs as a tree, with priorities, times and values', () => {
    const [tick, inspector] = [useClock(), inspect(api)];
    api.addFilter('title', [new Titles(), 'shout'], 5);
    api.addAction('save', function render() {
      tick(2);
      api.applyFilters('title', 'a');
    });
    api.doAction('save');
    api.doAction('unheard');
    const runs = inspector.runs();
    expect(outline(runs)).to.equal('save(render[title(Titles.shout[])]),unheard()');
    expect(runs[0]).to.include({ kind: 'action', time: 2, before: undefined });
    expect(runs[0]!.callbacks[0]!.runs[0]!.callbacks[0]).to.include({
      priority: 5,
      start: 2,
      before: '"a"',
      after: '"A"',
      isChange: true,
    });
  });

  it('records errors and passes them on unchanged', async () => {
    const [inspector, failure] = [inspect(api), new RangeError('too far')];
    api.addFilter('x', sinon.stub().throws(failure));
    api.addFilter('y', sinon.stub().rejects(failure));
    expect(() => api.applyFilters('x', 1)).to.throw(failure);
    expect(await rejectionOf(api.applyFiltersAsync('y', 1))).to.equal(failure);
    expect(inspector.runs().map(({ callbacks }) => callbacks[0]!.error)).to.deep.equal(
      Array(2).fill('RangeError: too far'),
    );
    expect(inspector.explain('x')).to.contain('threw RangeError: too far');
  });

  it('sums up own and total time, also of runs that it no longer keeps', () => {
    const [tick, inspector] = [useClock(), inspect(api, { maxRuns: 1 })];
    api.addAction('inner', function slow() {
      tick(5);
    });
    api.addAction('outer', function quick() {
      tick(1);
      api.doAction('inner');
    });
    for (const _ of [1, 2]) api.doAction('outer');
    expect(outline(inspector.runs())).to.equal('inner(slow[])');
    expect(inspector.summary().hooks).to.deep.equal([
      { hook: 'inner', runs: 2, calls: 2, ownTime: 10, totalTime: 10 },
      { hook: 'outer', runs: 2, calls: 2, ownTime: 2, totalTime: 12 },
    ]);
  });

  it('explains a hook: who is on it, from where, and who changed the value', () => {
    useClock();
    api.addFilter('title', String, 1);
    const inspector = inspect(api);
    api.addFilter('title', [new Titles(), 'shout']);
    api.addAction('all', function listen() {});
    expect(inspector.explain('other')).to.equal(
      '"other" has 0 callbacks and fired 0 times.\nNo run of it is recorded.',
    );
    api.applyFilters('title', 'a');
    expect(
      inspector
        .explain('title')
        .replace(/added at \S+\binspector\.spec\.ts:\d+:\d+/, 'added here')
        .split('\n'),
    ).to.deep.equal([
      '"title" has 2 callbacks and fired 1 time.',
      '  1  String',
      '  10  Titles.shout (added here)',
      'Its last run took 0 µs: "a" → "A"',
      '  10  listen: ran on "all" for 0 µs',
      '  1  String: left the value as it was',
      '  10  Titles.shout: "a" → "A"',
    ]);
  });

  it('shows where long texts differ, and does not vouch for an object', () => {
    const inspector = inspect(api);
    api.addFilter('text', (text) => `${text}!`);
    api.addFilter('object', (object) => object);
    api.applyFilters('text', 'x'.repeat(200));
    api.applyFilters('object', {});
    const tail = `…${'x'.repeat(20)}`;
    expect(inspector.explain('text')).to.contain(`"${tail}" (200 long) → "${tail}!" (201 long)`);
    expect(inspector.explain('object')).to.contain('returned the same object');
  });

  it("escapes control characters in a problem's message", () => {
    const inspector = inspect(api);
    api.addFilter('title\n', () => {});
    api.applyFilters('title\n', 'a');
    expect(inspector.problems()[0]!.message).not.to.contain('\n');
  });

  it('says that a run is not over', () => {
    const inspector = inspect(api);
    api.addAction('x', function hang() {
      return new Promise(() => {});
    });
    void api.doActionAsync('x');
    expect(inspector.explain('x')).to.contain(
      'Its last run is not over.\n  10  hang: still running',
    );
  });

  it('sees a hook that was hot', () => {
    const fire = api.bindFilter('x');
    api.addFilter('x', String);
    for (let run = 0; run < 5000; run++) fire(1);
    const inspector = inspect(api);
    fire(1);
    expect(outline(inspector.runs())).to.equal('x(String[])');
  });

  it('can be stopped twice', () => {
    const inspector = inspect(api);
    inspector.stop();
    api.doAction('x');
    inspector.stop();
    expect(inspector.runs()).to.deep.equal([]);
  });

  it('records the error of an async callback under applyFilters', () => {
    const inspector = inspect(api);
    api.addFilter('x', async () => 1);
    expect(() => api.applyFilters('x', 0)).to.throw(TypeError);
    expect(inspector.runs()[0]!.callbacks[0]!.error).to.contain('applyFiltersAsync');
  });

  it('can start and stop in the middle of a run, and beside another inspector', () => {
    let late: ReturnType<typeof inspect>;
    api.addAction('x', () => (late = inspect(api)), 1);
    api.addAction('x', () => api.doAction('y'), 2);
    api.doAction('x');
    const other = inspect(api);
    api.addAction('z', function stop() {
      late.stop();
    });
    api.doAction('z');
    api.doAction('y');
    expect(outline(late!.runs())).to.equal('y(),z(stop[])');
    expect(outline(other.runs())).to.equal('z(stop[]),y()');
  });

  it('nests async runs under the right parent when they overlap', async () => {
    api = new PluginAPI({ asyncContext: createAsyncContext() });
    const inspector = inspect(api);
    api.addAction('job', async function work(ms) {
      await api.doActionAsync(`start-${ms}`);
      await sleep(ms);
      api.doAction(`end-${ms}`);
    });
    await Promise.all([9, 1].map((ms) => api.doActionAsync('job', ms)));
    expect(outline(inspector.runs())).to.equal(
      'job(work[start-9(),end-9()]),job(work[start-1(),end-1()])',
    );
  });

  for (const [name, options] of Object.entries({
    'a plain hook': {},
    'a hook with a schema': {
      hooks: defineHooks({ x: defineAsyncFilter({ schema: () => true }) }),
    },
    'a hook with asyncContext': { asyncContext: createAsyncContext() },
  })) {
    it(`leaves ${name} to go on at the same ticks`, async () => {
      async function race(api) {
        const log: string[] = [];
        for (const name of ['a', 'b', 'c']) api.addFilter('x', async () => log.push(name));
        const run = api.applyFiltersAsync('x', 0);
        for (let tick = 0; tick < 20; tick++) log.push(await Promise.resolve('.'));
        await run;
        return log.join('');
      }
      const watched = new PluginAPI(options);
      inspect(watched);
      expect(await race(watched)).to.equal(await race(new PluginAPI(options)));
    });
  }

  it('nests the hooks that parallel calls fire under the right call, for each inspector', async () => {
    const hooks = defineHooks({ job: defineAction({ parallel: true }) });
    api = new PluginAPI({ hooks, asyncContext: createAsyncContext() });
    const inspectors = [inspect(api), inspect(api)];
    api.addAction('job', async function slow() {
      await sleep(5);
      api.doAction('a');
    });
    api.addAction('job', async function quick() {
      api.doAction('b');
      await sleep(1);
      api.doAction('c');
    });
    await api.doActionAsync('job');
    for (const inspector of inspectors) {
      expect(outline(inspector.runs())).to.equal('job(slow[a()],quick[b(),c()])');
    }
  });

  it('takes a hook that is fired after its call is over for a root', async () => {
    api = new PluginAPI({ asyncContext: createAsyncContext() });
    const inspector = inspect(api);
    let later;
    api.addAction('job', function first() {
      later = sleep(1).then(() => api.doAction('late'));
    });
    api.addAction('job', function second() {
      return later;
    });
    await api.doActionAsync('job');
    expect(outline(inspector.runs())).to.equal('job(first[],second[]),late()');
  });

  it('leaves the depth limit at work across await', async () => {
    api = new PluginAPI({ asyncContext: createAsyncContext(), maxDepth: 5 });
    const inspector = inspect(api);
    api.addAction('again', () => Promise.resolve().then(() => api.doActionAsync('again')));
    expect(await rejectionOf(api.doActionAsync('again'))).to.be.instanceOf(RangeError);
    expect(inspector.summary().hooks[0]!.runs).to.equal(5);
  });

  it('records what an interceptor makes of a call', () => {
    api.intercept((_call, next) => `${next()}!`);
    const inspector = inspect(api);
    api.addFilter('title', [new Titles(), 'shout']);
    expect(api.applyFilters('title', 'a')).to.equal('A!');
    expect(inspector.runs()[0]!.callbacks[0]!.after).to.equal('"A!"');
  });

  it('leaves an interceptor at work when it stops', () => {
    const inspector = inspect(api);
    api.intercept(() => 'intercepted');
    api.addFilter('title', String);
    inspector.stop();
    expect(api.applyFilters('title', 'a')).to.equal('intercepted');
  });

  it('explains a hook as it was at stop()', () => {
    const inspector = inspect(api);
    api.addFilter('title', String);
    inspector.stop();
    api.removeAllFilters('title');
    expect(inspector.explain('title')).to.contain('has 1 callback');
  });

  it('refuses what is no PluginAPI', () => {
    expect(() => inspect({} as never)).to.throw("api must be the host's own PluginAPI");
  });

  it('refuses to keep no runs', () => {
    expect(() => inspect(api, { maxRuns: 0 })).to.throw(
      'maxRuns must be a whole number from 1, not 0.',
    );
  });
});

describe('an inspected API', () => {
  it('lets hooks nest as deep as maxDepth', () => {
    const api = new PluginAPI();
    inspect(api);
    api.addAction('save', () => api.doAction('save'));
    expect(() => api.doAction('save')).to.throw('maxDepth (500)');
  });
});
