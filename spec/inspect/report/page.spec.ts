import { expect } from 'chai';
import { PluginAPI } from '../../../src/index.ts';
import { inspect } from '../../../src/inspect/index.ts';
import { hang } from '../support.ts';

describe('toHTML()', () => {
  it("holds the user's text only as text, and refers to nothing outside", () => {
    const [api, text] = [new PluginAPI(), `</script><b id='x'>"`];
    const inspector = inspect(api);
    api.addFilter(text, [{ [text]() {} }, text]);
    api.addAction('all', () => {});
    api.applyFilters(text, text);
    const html = inspector.toHTML({ values: true });
    expect(html).to.contain('&#60;/script&#62;&#60;b id=&#39;x&#39;&#62;&#34;');
    expect(html).not.to.match(/<b id|src=|https?:/);
  });

  it('finds no problem in an empty recording', () => {
    expect(inspect(new PluginAPI()).toHTML()).to.contain('None found.');
  });

  it('says how many bars are not drawn', () => {
    const api = new PluginAPI();
    const inspector = inspect(api);
    api.addAction('x', () => {});
    for (let run = 0; run < 2500; run++) api.doAction('x');
    expect(inspector.toHTML()).to.contain('The shortest 1,000 bars are not drawn.');
  });

  it("says when a run's calls were cut", () => {
    const api = new PluginAPI();
    const inspector = inspect(api, { maxRuns: 1 });
    for (let i = 0; i < 1001; i++) api.addAction('x', () => {});
    api.doAction('x');
    expect(inspector.toHTML()).to.contain('A run keeps only its first 1,000 calls.');
  });

  it('says when calls that are still running are not timed', () => {
    const api = new PluginAPI();
    const inspector = inspect(api, { maxRuns: 1 });
    api.addAction('x', hang);
    for (let i = 0; i < 1005; i++) void api.doActionAsync('x');
    expect(inspector.toHTML()).to.contain('time so far of 5 calls still running');
  });

  it('says how many runs were dropped', () => {
    const api = new PluginAPI();
    const inspector = inspect(api, { maxRuns: 2 });
    api.addAction('x', () => {});
    for (const hook of ['x', 'y', 'x', 'x', 'y']) api.doAction(hook);
    expect(inspector.toHTML()).to.contain(
      '3 runs were dropped: 2 that reached no callback, and 1 that did.',
    );
  });

  it('says how many runs did not fit the page', () => {
    const api = new PluginAPI();
    const inspector = inspect(api);
    for (let i = 0; i < 100; i++) api.addAction('x', () => {});
    for (let i = 0; i < 205; i++) api.doAction('x');
    expect(inspector.toHTML()).to.contain('leaves out 5 short runs');
  });

  it('says when rows were dropped', () => {
    const api = new PluginAPI();
    const inspector = inspect(api, { maxRuns: 1 });
    for (let i = 0; i < 1001; i++) api.doAction(`hook-${i}`);
    expect(inspector.toHTML()).to.contain('A table has room for 1,000 rows');
  });
});
