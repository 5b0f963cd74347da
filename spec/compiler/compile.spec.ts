import { expect } from 'chai';
import sinon from 'sinon';
import { EventManager, PluginAPI } from '../../src/index.ts';
import { heat, HOT_RUNS, isCollected, sleep } from '../support/helpers.ts';
import { isHot } from '../support/hot-api.ts';
import { Project } from '../support/project.ts';

describe('a hot hook', () => {
  let api: PluginAPI;
  const fire = (...args: unknown[]) => api.applyFilters('x', '', ...args);
  const compile = (work: () => unknown = fire) => {
    heat(work);
    expect(isHot(api, 'x')).to.equal(true);
  };
  /** The texts given to `new Function` from here on. */
  const watchSources = () => {
    const spy = sinon.spy(globalThis, 'Function');
    return () => spy.args.map((args) => args.at(-1)!);
  };
  beforeEach(() => (api = new PluginAPI()));
  afterEach(() => sinon.restore());

  it('is one that has run 1,000 times', () => {
    api.addFilter('x', (value) => value);
    for (let run = 1; run < HOT_RUNS; run++) fire();
    expect(isHot(api, 'x')).to.equal(false);
    fire();
    expect(isHot(api, 'x')).to.equal(true);
  });

  it("has none of its user's text in its code", () => {
    const text = 'evil");throw 1;//';
    api = new PluginAPI({ onError() {} });
    api.addAction(text, [{ [text]() {} }, text], { id: 'evil', priority: 31337 });
    const sources = watchSources();
    heat(() => api.doAction(text, text));
    expect(sources()).to.have.length(1);
    expect(sources()[0]).not.to.match(/evil|"/);
  });

  it('calls a spy that is put on a method afterwards', () => {
    const object = { run: () => 'method' };
    api.addFilter('x', [object, 'run']);
    compile();
    sinon.stub(object, 'run').returns('stub');
    expect(fire()).to.equal('stub');
  });

  it('still takes other counts of arguments, and the other kind', () => {
    const spy = sinon.stub().returns('changed');
    api.addFilter('x', spy, 10, 3);
    api.addFilter('x', spy, 11, 3);
    compile(() => fire(1));
    spy.resetHistory();
    fire();
    fire(1, 2);
    api.doAction('x', 'a', 1);
    expect(spy.args).to.deep.equal([
      [''],
      ['changed'],
      ['', 1, 2],
      ['changed', 1, 2],
      ['a', 1],
      ['a', 1],
    ]);
  });

  it('passes no argument to an action that has none, also with no generated code', () => {
    const spy = sinon.spy();
    api = new PluginAPI({ compile: false });
    api.addFilter('x', spy);
    heat(fire);
    api.doAction('x');
    expect(spy.lastCall.args).to.deep.equal([]);
  });

  it('heeds a change that is made during a run, from the next priority on', () => {
    const removed = (value: string) => `${value} removed`;
    api.addFilter(
      'x',
      (value, isChanging) => {
        if (isChanging) api.removeFilter('x', removed, 20);
        if (isChanging) api.addFilter('x', (text, _, third) => `${text} added ${third}`, 15, 3);
        return value;
      },
      10,
      2,
    );
    api.addFilter('x', removed, 20);
    compile(() => fire(false, 3));
    expect(fire(true, 3)).to.equal(' added 3');
  });

  it('calls a callback on "all" that comes later, and gets hot again when that goes', () => {
    const all = sinon.spy();
    api.addFilter('x', (value) => value);
    compile();
    api.addAction('all', all);
    heat(fire);
    expect(all.callCount).to.equal(HOT_RUNS);
    api.removeAction('all', all);
    heat(fire);
    compile();
  });

  it('reports errors and rejections to onError, and goes on', async () => {
    const onError = sinon.spy();
    api = new PluginAPI({ onError });
    api.addAction('x', (isBad) => isBad && JSON.parse(''), 1);
    api.addAction('x', async (isBad) => isBad && JSON.parse(''), 2);
    compile(() => api.doAction('x', false));
    api.doAction('x', true);
    await sleep(0);
    expect(onError.args.map(([, { priority }]) => priority)).to.deep.equal([1, 2]);
  });

  it('makes the calls of an async run as a cold one does', async () => {
    const sources = watchSources();
    const trace = async (compile: boolean, surprise: (each: PluginAPI) => unknown) => {
      const each = new PluginAPI({ compile, onError: () => log.push('error') });
      const log: string[] = [];
      for (const priority of [1, 2, 3, 4]) {
        const callback = (value: number, isOdd: boolean) => {
          if (isOdd) log.push(`${priority} got ${value} in ${each.currentFilter()}`);
          return isOdd && priority === 2 ? surprise(each) : value + 1;
        };
        each.addFilter('x', callback, priority, 2);
      }
      heat(() => each.applyFiltersAsync('x', 0, false));
      await sleep(0);
      const run = each.applyFiltersAsync('x', 0, true);
      log.push(`the caller goes on in ${each.currentFilter()}`);
      return [await run, log, each.currentFilter()];
    };
    for (const surprise of [
      () => Promise.resolve(7),
      () => Promise.reject(new Error('Boom.')),
      () => JSON.parse(''),
      (each: PluginAPI) => each.removeAllFilters('x', 3),
      (each: PluginAPI) => each.addFilter('x', async () => 9, 3),
    ]) {
      expect(await trace(true, surprise)).to.deep.equal(await trace(false, surprise));
    }
    expect(sources()).to.have.length(5);
  });

  it('keeps maxDepth, and leaves nothing running after a throw', () => {
    api.addFilter('x', (value, isEndless) => (isEndless ? fire(true) : value), 10, 2);
    compile(() => fire(false));
    expect(() => fire(true)).to.throw('x > x');
    expect(api.doingFilter()).to.equal(false);
  });

  it('is compiled ever more rarely if it keeps changing', () => {
    const callback = (value: string) => value;
    const sources = watchSources();
    for (let change = 0; change < 100; change++) {
      api.addFilter('x', callback);
      heat(fire);
      api.removeFilter('x', callback);
    }
    expect(sources()).to.have.length(1);
  });

  it('gets no generated code if it is very long', () => {
    const sources = watchSources();
    for (let i = 0; i < 2000; i++) api.addFilter('x', (value) => value + 1);
    heat(() => api.applyFilters('x', 0));
    expect(api.applyFilters('x', 0)).to.equal(2000);
    expect(sources()).to.deep.equal([]);
  });

  it('lets a removed subscriber be collected', async () => {
    const manager = new EventManager(api);
    api.addFilter('x', (value) => value);
    const reference = (() => {
      const subscriber = { filter__x: (value: string) => value };
      manager.addSubscriber(subscriber);
      compile();
      manager.removeSubscriber(subscriber);
      return new WeakRef(subscriber);
    })();
    expect(await isCollected(reference)).to.equal(true);
  });

  it('is not compiled with compile off, nor by default where there is a document', () => {
    const sources = watchSources();
    const off = new PluginAPI({ compile: false });
    Reflect.set(globalThis, 'document', {});
    const inPage = new PluginAPI();
    Reflect.deleteProperty(globalThis, 'document');
    for (api of [off, inPage]) {
      api.addFilter('x', (value) => value);
      heat(fire);
    }
    expect(sources()).to.deep.equal([]);
  });

  it('works where the runtime forbids generated code', () => {
    const program = `import { PluginAPI } from 'hookwright';
      const api = new PluginAPI();
      api.addFilter('x', (n) => n + 1);
      const fire = api.bindFilter('x');
      let n = 0;
      for (let i = 0; i < 3000; i++) n = fire(n);
      console.log(n);`;
    expect(new Project().evaluate(program, '--disallow-code-generation-from-strings')).to.equal(
      3000,
    );
  });
});
