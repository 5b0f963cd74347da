import { expect } from 'chai';
import sinon from 'sinon';
import { PluginAPI } from '../../src/index.ts';
import { HotAPI } from '../support/hot-api.ts';

describe('getHooks', () => {
  let api: PluginAPI;
  beforeEach(() => (api = new PluginAPI()));

  it('gives the names of the hooks that have callbacks, sorted', () => {
    for (const hook of ['title', 'all', 'save']) api.addAction(hook, () => {});
    expect(api.getHooks()).to.deep.equal(['all', 'save', 'title']);
  });

  it('leaves out hooks that were only fired, bound or emptied', () => {
    api.addAction('emptied', () => {}, { once: true });
    api.doAction('emptied');
    api.doAction('fired');
    api.bindAction('bound');
    expect(api.getHooks()).to.deep.equal([]);
  });
});

describe('after 100,000 names have fired', () => {
  let api: PluginAPI;
  let warn: sinon.SinonStub;
  before(() => {
    warn = sinon.stub(console, 'warn');
    api = new HotAPI();
    for (let key = 0; key < 100_010; key++) api.doAction(`option_${key}`);
  });
  after(() => warn.restore());

  it('the API has warned once', () => {
    sinon.assert.calledOnceWithMatch(warn, 'resetCounts()');
  });

  it('the first names are still counted', () => {
    api.doAction('option_99999');
    expect(api.didAction('option_99999')).to.equal(2);
  });

  it('a later name is not', () => {
    expect(api.didAction('option_100000')).to.equal(0);
  });

  it('a later name fires as usual, and is counted while it has callbacks', () => {
    api.addFilter('title', (title) => `${title}!`);
    expect(api.applyFilters('title', 'a')).to.equal('a!');
    expect(api.didFilter('title')).to.equal(1);
    api.removeAllFilters('title');
    expect(api.didFilter('title')).to.equal(0);
  });

  it('a later name that is bound sees the callbacks that come', () => {
    const filterPrice = api.bindFilter('price');
    api.addFilter('price', (cents) => cents * 2);
    expect(filterPrice(100)).to.equal(200);
  });

  it('resetCounts makes room again', () => {
    api.resetCounts();
    api.doAction('new');
    expect(api.didAction('new')).to.equal(1);
  });
});
