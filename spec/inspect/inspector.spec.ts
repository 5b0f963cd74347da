import { AsyncLocalStorage } from 'node:async_hooks';
import { expect } from 'chai';
import sinon from 'sinon';
import { defineAction, defineHooks, PluginAPI } from '../../src/index.ts';
import { inspect } from '../../src/inspect/index.ts';
import { heat, isHot, rejectionOf, sleep } from '../support/helpers.ts';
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
    expect(inspector.summary()).to.deep.equal({
      hooks: [
        { hook: 'inner', runs: 2, calls: 2, ownTime: 10, totalTime: 10 },
        { hook: 'outer', runs: 2, calls: 2, ownTime: 2, totalTime: 12 },
      ],
      callbacks: [
        { hook: 'inner', name: 'slow', calls: 2, ownTime: 10, totalTime: 10 },
        { hook: 'outer', name: 'quick', calls: 2, ownTime: 2, totalTime: 12 },
      ],
    });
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
    expect(inspector.problems()[0]!.message).to.contain('on "title\\n" turned');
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
    expect(inspector.toHTML())
      .to.contain('still running')
      .and.not.contain('that reached no callback');
  });

  it('sees a hook that was hot, which gets hot again after stop()', () => {
    const fire = api.bindFilter('x');
    api.addFilter('x', String);
    heat(() => fire(1));
    const inspector = inspect(api);
    heat(() => fire(1));
    inspector.stop();
    inspector.stop();
    for (const _ of [1, 2]) heat(() => fire(1));
    expect(inspector.runs()).to.have.length(200);
    expect(isHot(api, 'x')).to.equal(true);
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
    api = new PluginAPI({ asyncContext: new AsyncLocalStorage() });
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

  it('leaves the order of overlapping async runs as it is', async () => {
    const race = async () => {
      const log: string[] = [];
      api.removeAllActions('x');
      for (const name of ['a', 'b', 'c']) api.addAction('x', async () => log.push(name));
      const run = api.doActionAsync('x');
      for (let tick = 0; tick < 9; tick++) log.push(await Promise.resolve('.'));
      await run;
      return log.join('');
    };
    const unwatched = await race();
    inspect(api);
    expect(await race()).to.equal(unwatched);
  });

  it('nests the hooks that parallel calls fire under the right call', async () => {
    const hooks = defineHooks({ job: defineAction({ parallel: true }) });
    api = new PluginAPI({ hooks, asyncContext: new AsyncLocalStorage() });
    const inspector = inspect(api);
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
    expect(outline(inspector.runs())).to.equal('job(slow[a()],quick[b(),c()])');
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

  for (const method of [
    'stop',
    'runs',
    'summary',
    'explain',
    'problems',
    'toChromeTrace',
    'toHTML',
  ]) {
    it(`has a ${method}() that works behind a proxy`, () => {
      const inspector = new Proxy(inspect(new Proxy(api, {})), {});
      api.doAction('x');
      expect(() => inspector[method]('x')).not.to.throw();
    });
  }

  it('names what is wrong', () => {
    expect(() => inspect({} as never)).to.throw('api must be a PluginAPI, not an object.');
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
