import { expect } from 'chai';
import sinon from 'sinon';
import { defineAction, defineHooks, PluginAPI } from '../../../src/index.ts';
import { inspect, type Inspector } from '../../../src/inspect/index.ts';
import { hang, pendingPromise, useClock } from '../support.ts';
import { createAsyncContext } from '../../support/async-context.ts';

describe("a call's time", () => {
  let api: PluginAPI;
  let inspector: Inspector;
  let tick: (ms: number) => void;
  beforeEach(() => {
    tick = useClock();
    api = new PluginAPI({
      hooks: defineHooks({ order: defineAction({ parallel: true }) }),
      asyncContext: createAsyncContext(),
      onError() {},
    });
    inspector = inspect(api);
  });
  afterEach(() => sinon.restore());

  const rowOf = (name: string) => inspector.summary().callbacks.find((row) => row.name === name)!;
  function slow() {
    tick(100);
  }

  describe('while the inspector is busy', () => {
    /** Fires a hook whose value takes the inspector this long to preview. */
    function keepInspectorBusy(ms: number) {
      const ownKeys = sinon.stub().returns([]);
      ownKeys.onFirstCall().callsFake(() => (tick(ms), []));
      api.applyFilters('post', new Proxy({}, { ownKeys }));
    }
    beforeEach(() => api.addFilter('post', (post) => post));

    it('goes on for a call that awaits', async () => {
      const { promise, resolve } = pendingPromise();
      api.addAction('query', function query() {
        return promise;
      });
      const run = api.doActionAsync('query');
      keepInspectorBusy(800);
      tick(200);
      resolve();
      await run;
      expect(rowOf('query')).to.include({ ownTime: 1000, totalTime: 1000 });
    });

    it('makes a call that hangs a problem', () => {
      api.addAction('lock', hang);
      void api.doActionAsync('lock');
      keepInspectorBusy(3000);
      expect(inspector.problems()[0]!.message).to.contain('has not finished after 3.00 s');
    });

    describe('and another call is awaiting', () => {
      beforeEach(() => {
        api.addAction('lock', hang);
        void api.doActionAsync('lock');
        api.addAction('page', function render() {
          keepInspectorBusy(50);
          tick(2);
          api.doAction('footer');
        });
        api.addAction('footer', slow);
      });

      for (const method of ['doAction', 'doActionAsync'] as const) {
        it(`stands still for a call that is executing under ${method}`, async () => {
          await api[method]('page');
          expect(rowOf('render')).to.include({ ownTime: 2, totalTime: 102 });
        });
      }

      it('stands still for a synchronous run', () => {
        api.doAction('page');
        expect(inspector.runs()[1]).to.include({ hook: 'page', time: 102 });
      });

      it('leaves the trace nested, on wall time', () => {
        api.doAction('page');
        const { traceEvents } = JSON.parse(inspector.toChromeTrace());
        const eventOf = (name: string) => traceEvents.find((event) => event.name === name);
        const { tid } = eventOf('page');
        expect(eventOf('render')).to.include({ tid, ts: 0, dur: 152_000 });
        expect(eventOf('slow')).to.include({ tid, ts: 52_000, dur: 100_000 });
      });
    });

    it('stands still on the timeline too, once no call is awaiting', async () => {
      api.addAction('query', () => Promise.resolve());
      await api.doActionAsync('query');
      keepInspectorBusy(50);
      api.doAction('later');
      expect(inspector.runs().at(-1)).to.include({ hook: 'later', start: 0 });
    });
  });

  const QUICK_CALLBACKS: Record<string, () => unknown> = {
    returns: function quick() {},
    throws: function quick() {
      throw new Error('offline');
    },
    'is async but awaits nothing': async function quick() {},
  };
  for (const [behaviour, quick] of Object.entries(QUICK_CALLBACKS)) {
    describe(`ends at once if the callback ${behaviour}`, () => {
      it('though another run goes first', async () => {
        api.addAction('a', quick);
        api.addAction('b', slow);
        await Promise.all([api.doActionAsync('a'), api.doActionAsync('b')]);
        expect(rowOf('quick').totalTime).to.equal(0);
      });

      it('though a parallel call goes first', async () => {
        api.addAction('order', quick);
        api.addAction('order', slow);
        await api.doActionAsync('order');
        expect(rowOf('quick').totalTime).to.equal(0);
        expect(rowOf('slow').totalTime).to.equal(100);
      });

      it('though the call that fired its hook goes on working', async () => {
        api.addAction('audit', quick);
        api.addAction('save', function save() {
          void api.doActionAsync('audit');
          tick(100);
        });
        await api.doActionAsync('save');
        expect(rowOf('quick').totalTime).to.equal(0);
        expect(rowOf('save').ownTime).to.equal(100);
      });
    });
  }

  for (const method of ['doAction', 'doActionAsync'] as const) {
    it(`is not its own while an async hook that it fired executes, under ${method}`, async () => {
      api.addAction('audit', slow);
      api.addAction('save', function save() {
        void api.doActionAsync('audit');
        tick(1);
      });
      await api[method]('save');
      expect(rowOf('save')).to.include({ ownTime: 1, totalTime: 101 });
    });
  }

  it('is not its own while a hook executes that it fired after an await', async () => {
    api.addAction('audit', slow);
    api.addAction('save', async function save() {
      await Promise.resolve();
      api.doAction('audit');
      tick(1);
    });
    await api.doActionAsync('save');
    expect(rowOf('save')).to.include({ ownTime: 1, totalTime: 101 });
  });

  it('includes the wait for a lazy thenable, which is started only once', async () => {
    const then = sinon.spy((resolve: () => void) => (tick(5), resolve()));
    api.addAction('save', function query() {
      // oxlint-disable-next-line unicorn/no-thenable
      return { then };
    });
    await api.doActionAsync('save');
    expect(rowOf('query').ownTime).to.equal(5);
    sinon.assert.calledOnce(then);
  });
});
