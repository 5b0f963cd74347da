import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI, Plugins } from '../../../src/index.ts';
import { inspect } from '../../../src/inspect/index.ts';
import { isCollected, sleep } from '../../support/helpers.ts';
import { hang, outline, useClock } from '../support.ts';

describe('a recording that is full', () => {
  let api: PluginAPI;
  beforeEach(() => (api = new PluginAPI()));
  afterEach(() => sinon.restore());

  it('drops the runs without callbacks first', () => {
    const inspector = inspect(api, { maxRuns: 3 });
    api.addAction('init', function load() {});
    for (const hook of ['init', 'a', 'b', 'c', 'd']) api.doAction(hook);
    expect(outline(inspector.runs())).to.equal('init(load[]),c(),d()');
  });

  it('keeps a run that fires ever new hooks, and the newest of those', () => {
    const inspector = inspect(api, { maxRuns: 3 });
    api.addAction('main', function work() {
      for (let i = 0; i < 5000; i++) api.doAction(`hook-${i}`);
    });
    api.doAction('main');
    expect(outline(inspector.runs())).to.equal('main(work[hook-4998(),hook-4999()])');
    expect(inspector.summary().hooks).to.have.length.within(900, 1000);
  });

  it("says that a hook's runs were dropped", () => {
    const inspector = inspect(api, { maxRuns: 1 });
    for (const hook of ['a', 'b']) api.doAction(hook);
    expect(inspector.explain('a')).to.contain('Its runs are no longer kept. Raise maxRuns.');
  });

  it('does not pass an earlier run off as the last', () => {
    useClock();
    const inspector = inspect(api, { maxRuns: 1 });
    api.addFilter('price', (cents) => cents + 20, { once: true });
    api.applyFilters('price', 100);
    api.applyFilters('price', 7);
    expect(inspector.explain('price')).to.contain('The last run that is kept took 0 µs: 100 → 120');
  });

  it("says that a hook's runs were dropped, though its row was too", () => {
    const inspector = inspect(api, { maxRuns: 1 });
    for (let i = 0; i < 5000; i++) api.doAction(`hook-${i}`);
    expect(inspector.explain('hook-1500')).to.contain('Its runs are no longer kept.');
  });

  it('keeps the totals of a hook that fires thousands of others before it proves slow', () => {
    const tick = useClock();
    const inspector = inspect(api, { maxRuns: 1 });
    api.addAction('all', () => tick(1));
    api.addAction('import', () => {
      for (let i = 0; i < 5000; i++) api.doAction(`saved_${i}`);
      tick(50);
    });
    api.doAction('import');
    expect(inspector.summary().hooks[0]).to.deep.equal({
      hook: 'import',
      runs: 1,
      calls: 2,
      ownTime: 51,
      totalTime: 5051,
    });
  });

  it("keeps a busy hook's totals while other names come and go", () => {
    const inspector = inspect(api, { maxRuns: 1 });
    for (let i = 0; i < 3000; i++) for (const hook of ['main', `option_${i}`]) api.doAction(hook);
    expect(inspector.summary().hooks.find(({ hook }) => hook === 'main')!.runs).to.equal(3000);
  });

  it('keeps the totals of the slowest callback while others come and go', () => {
    const tick = useClock();
    const inspector = inspect(api, { maxRuns: 1 });
    api.addAction('init', () => tick(50));
    api.doAction('init');
    for (let i = 0; i < 2500; i++) {
      api.addAction(`job-${i}`, () => tick(1), { once: true });
      api.doAction(`job-${i}`);
    }
    expect(inspector.summary().hooks[0]).to.include({ hook: 'init', ownTime: 50 });
    expect(inspector.summary().callbacks[0]).to.include({ hook: 'init', ownTime: 50 });
  });

  it('keeps the first calls of a run that goes on and on, and counts all', () => {
    const inspector = inspect(api, { maxRuns: 1 });
    let priority = 0;
    api.addAction(
      'x',
      function again() {
        if (++priority < 1200) api.addAction('x', again, priority);
      },
      0,
    );
    api.doAction('x');
    expect(inspector.runs()[0]!.callbacks).to.have.length(1000);
    expect(inspector.summary().hooks[0]!.calls).to.equal(1200);
    expect(inspector.explain('x')).to.contain('Not kept: 200 more calls.');
  });

  it('keeps ten calls for each run that it has room for', () => {
    const inspector = inspect(api, { maxRuns: 1000 });
    for (let i = 0; i < 200; i++) api.addAction('x', () => {});
    for (let run = 0; run < 100; run++) api.doAction('x');
    expect(inspector.runs()).to.have.length(50);
    expect(inspector.summary().hooks[0]!.calls).to.equal(20_000);
  });

  const WORKS: Record<string, () => void> = {
    runs: () => api.doAction('x'),
    'runs that never finish': () => void api.doActionAsync('stuck'),
  };
  for (const [name, work] of Object.entries(WORKS)) {
    it(`does not grow with more ${name}`, async () => {
      api.addAction('x', () => {});
      api.addAction('stuck', hang);
      const inspector = inspect(api, { maxRuns: 100 });
      const heapAfter = async (times: number) => {
        for (let i = 0; i < times; i++) work();
        await sleep(1);
        gc!();
        return process.memoryUsage().heapUsed;
      };
      const full = await heapAfter(3000);
      // Keeping a record of each would take more than 10 MB.
      expect((await heapAfter(30_000)) - full).to.be.below(3_000_000);
      expect(inspector.runs()).to.have.length(100);
    });
  }
});

describe('an inspector keeps nothing of', () => {
  let api: PluginAPI;
  beforeEach(() => (api = new PluginAPI()));

  class Titles {
    static filters = { title: 'shout' };
    shout(title: unknown) {
      return title;
    }
    listen() {
      api.addFilter('title', [this, 'shout']);
    }
  }

  /** Gives a new object to `use`, and keeps only a weak reference. */
  async function weakly(use: (titles: Titles) => unknown) {
    const titles = new Titles();
    await use(titles);
    return new WeakRef(titles);
  }

  const CASES: Record<string, (titles: Titles) => unknown> = {
    'a value': (value) => {
      api.addFilter('title', String);
      api.applyFilters('title', { value });
    },
    'a value in a run that never finishes': (value) => {
      api.addFilter('title', hang);
      void api.applyFiltersAsync('title', { value });
    },
    'a removed callback': (titles) => {
      api.addFilter('title', [titles, 'shout'], { once: true });
      api.applyFilters('title', 'a');
    },
    'a removed callback that added itself': (titles) => {
      titles.listen();
      api.applyFilters('title', 'a');
      api.removeAllFilters('title');
    },
    'a removed duplicate': (titles) => {
      for (const priority of [1, 2]) api.addFilter('title', [titles, 'shout'], priority);
      api.applyFilters('title', 'a');
      api.removeAllFilters('title');
    },
    'a deactivated plugin': async (titles) => {
      const plugins = new Plugins(api);
      plugins.register({ name: 'seo', subscribers: [titles] });
      await plugins.activate('seo');
      api.applyFilters('title', 'a');
      await plugins.deactivate('seo');
    },
  };
  for (const [name, use] of Object.entries(CASES)) {
    it(name, async () => {
      const inspector = inspect(api);
      expect(await isCollected(await weakly(use))).to.equal(true);
      inspector.stop();
    });
  }

  it('the API and its callbacks, once it has stopped', async () => {
    const inspector = inspect(api);
    const reference = await weakly((titles) => api.addFilter('title', [titles, 'shout']));
    api.applyFilters('title', 'a');
    inspector.stop();
    api = new PluginAPI();
    expect(await isCollected(reference)).to.equal(true);
    expect(inspector.explain('title')).to.contain('Titles.shout (added at');
  });
});
