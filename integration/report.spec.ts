import { expect } from 'chai';
import type { BrowserContextOptions } from 'playwright-core';
import { FrontPage } from '../spec/recordings/front-page.ts';
import { PluginAPI } from '../src/index.ts';
import { inspect } from '../src/inspect/index.ts';
import { useBrowser } from './browser.ts';

const HOSTILE = '</script><b>bold</b><img src=x onerror="alert(1)">';

function createReport() {
  const api = new PluginAPI();
  const inspector = inspect(api);
  new FrontPage().serve(api);
  api.addFilter(HOSTILE, (text) => `${text} needle`);
  api.addFilter(HOSTILE, () => {});
  api.applyFilters(HOSTILE, HOSTILE);
  return inspector.toHTML();
}

describe("the inspector's report of the front page, in Chromium", () => {
  const serve = useBrowser();
  const html = createReport();
  const open = (options?: BrowserContextOptions) => serve({ files: { '/': html } }, options);

  it('loads nothing else, and shows hostile names and values as text', async () => {
    const { page, errors, requests } = await open();
    expect(await page.locator('#problems').innerText()).to.contain(HOSTILE);
    expect([
      await page.locator('img, script:not(body > script)').count(),
      errors,
      requests,
    ]).to.deep.equal([0, [], ['/']]);
  });

  it('folds the hooks that reached no callback away', async () => {
    const { page } = await open();
    expect(await page.locator('.hook:visible').count()).to.equal(67);
    expect(await page.locator('#unheard li:visible').count()).to.equal(0);
  });

  it('is searched for a value, and opened, by keyboard alone', async () => {
    const { page } = await open();
    await page.keyboard.press('/');
    await page.keyboard.type('Needle');
    expect(await page.locator('.hook:visible summary code').allInnerTexts()).to.deep.equal([
      HOSTILE,
    ]);
    // Past the zoom and the timeline.
    for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    const values = await page
      .locator('.hook[open] tbody tr')
      .first()
      .locator('td code')
      .allInnerTexts();
    expect(values.slice(1)).to.deep.equal([
      JSON.stringify(HOSTILE),
      JSON.stringify(`${HOSTILE} needle`),
    ]);
  });

  it('finds a hook that reached no callback', async () => {
    const { page } = await open();
    await page.getByLabel('Search').fill('gettext_with_context_default');
    expect(await page.locator('#unheard li:visible').allInnerTexts()).to.deep.equal([
      'gettext_with_context_default ×660',
    ]);
    expect(await page.locator('#matches').innerText()).to.equal('1 match');
  });

  it('zooms the timeline, whose bars lead to their hooks', async () => {
    const { page } = await open();
    const width = async () => (await page.locator('#lanes').boundingBox())!.width;
    const before = await width();
    await page.getByLabel('Zoom').fill('3');
    expect(await width()).to.be.closeTo(8 * before, 1);
    await page.locator('.bar[title^="init:"]').dispatchEvent('click');
    expect(await page.locator('.hook[open] summary code').allInnerTexts()).to.deep.equal(['init']);
  });

  it('follows light and dark', async () => {
    const backgrounds = [];
    for (const colorScheme of ['light', 'dark'] as const) {
      const { page } = await open({ colorScheme });
      backgrounds.push(await page.evaluate('getComputedStyle(document.body).backgroundColor'));
    }
    expect(backgrounds).to.deep.equal(['rgb(255, 255, 255)', 'rgb(20, 23, 27)']);
  });
});
