import { expect } from 'chai';
import type { BrowserContextOptions, Locator, Page } from 'playwright-core';
import { inspectShop } from '../spec/inspect/shop.ts';
import { FrontPage } from '../spec/recordings/front-page.ts';
import { sleep } from '../spec/support/helpers.ts';
import { PluginAPI, Plugins } from '../src/index.ts';
import { inspect } from '../src/inspect/index.ts';
import { useBrowser } from './browser.ts';

const HOSTILE = '</script><b>bold</b><img src=x onerror="alert(1)">';
const NARROW = { viewport: { width: 420, height: 800 } };

async function reportOfFrontPage() {
  const api = new PluginAPI();
  const inspector = inspect(api);
  new FrontPage().serve(api);
  const plugins = new Plugins(api);
  plugins.register({
    name: HOSTILE,
    setup({ registry }) {
      registry.addFilter(HOSTILE, (text) => `${text} needle`);
    },
  });
  await plugins.activate(HOSTILE);
  api.addFilter(HOSTILE, () => {}, 30);
  api.applyFilters(HOSTILE, HOSTILE);
  return inspector.toHTML();
}

/** A slow `init`, 150 posts, and then more runs than the recording has room for. */
async function reportOfLongRecording() {
  const api = new PluginAPI();
  const inspector = inspect(api, { maxRuns: 500 });
  api.addAction('init', async function loadTranslationsFromDisk() {
    await sleep(50);
  });
  api.addFilter(
    'the_content',
    function wrapInParagraph(text, id) {
      return `<p id="post-${id}">${text}</p>`;
    },
    10,
    2,
  );
  api.addFilter('the_title', function collapseWhitespace(title) {
    return title.replace(/ +/g, ' ');
  });
  await api.doActionAsync('init');
  api.applyFilters('the_title', 'a    b');
  for (let id = 1; id <= 150; id++) api.applyFilters('the_content', 'Hello', id);
  for (let i = 0; i < 1000; i++) api.doAction('gettext');
  return inspector.toHTML();
}

const boxOf = async (locator: Locator) => (await locator.boundingBox())!;
const hookOf = (page: Page, name: string) =>
  page.locator('.hook', { has: page.locator('summary').getByText(name, { exact: true }) });
const openHooks = (page: Page) => page.locator('.hook[open] summary code').allInnerTexts();

describe("the inspector's report, in Chromium", () => {
  const serve = useBrowser();

  /** Makes a report once, and gives a function that opens it. */
  function useReport(create: () => Promise<string>) {
    let html: string;
    before(async () => (html = await create()));
    return (options?: BrowserContextOptions) => serve({ files: { '/': html } }, options);
  }

  describe('of the front page', () => {
    const open = useReport(reportOfFrontPage);

    it('loads nothing else, and keeps to its Content Security Policy', async () => {
      const { page, errors, requests } = await open();
      await page.getByLabel('Search').fill('content');
      expect(errors).to.deep.equal([]);
      expect(requests).to.deep.equal(['/']);
    });

    it('runs no script but its own', async () => {
      const { page } = await open();
      await page.evaluate(() => {
        const script = document.createElement('script');
        script.text = 'document.title = "changed"';
        document.body.append(script);
      });
      expect(await page.title()).to.equal('hookwright report');
    });

    it('shows hostile names and values as text, also where they are highlighted', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('<img src=x');
      expect(await page.locator('#problems').innerText()).to.contain(HOSTILE);
      expect(await page.locator('#plugins').innerText()).to.contain(HOSTILE);
      expect(await page.locator('img, script:not(body > script)').count()).to.equal(0);
    });

    it('folds the hooks that reached no callback away', async () => {
      const { page } = await open();
      expect(await page.locator('.hook:visible').count()).to.equal(67);
      expect(await page.locator('#unheard li:visible').count()).to.equal(0);
    });

    it('is searched for a value by keyboard alone', async () => {
      const { page } = await open();
      await page.keyboard.press('/');
      await page.keyboard.type('Needle');
      expect(await openHooks(page)).to.deep.equal([HOSTILE]);
      expect(await page.locator('.hook[open] .after').first().innerText()).to.equal(
        JSON.stringify(`${HOSTILE} needle`),
      );
    });

    it('finds a hook that reached no callback', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('gettext_with_context_default');
      expect(await page.locator('#unheard li:visible').allInnerTexts()).to.deep.equal([
        'gettext_with_context_default ×660',
      ]);
      expect(await page.locator('#matches').innerText()).to.equal('1 match');
    });

    it('zooms the timeline', async () => {
      const { page } = await open();
      const before = await boxOf(page.locator('#lanes'));
      await page.getByLabel('Zoom').fill('3');
      expect((await boxOf(page.locator('#lanes'))).width).to.be.closeTo(8 * before.width, 1);
    });

    for (const [colorScheme, color] of [
      ['light', 'rgb(255, 255, 255)'],
      ['dark', 'rgb(20, 23, 27)'],
    ] as const) {
      it(`follows the ${colorScheme} scheme`, async () => {
        const { page } = await open({ colorScheme });
        expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).to.equal(
          color,
        );
      });
    }

    it('fits a narrow window with every hook open', async () => {
      const { page } = await open(NARROW);
      await page.evaluate(
        'for (const each of document.querySelectorAll("details")) each.open = true',
      );
      expect(await page.evaluate('document.documentElement.scrollWidth')).to.equal(420);
    });
  });

  describe('of a recording larger than maxRuns', () => {
    const open = useReport(reportOfLongRecording);
    const firstPostBar = (page: Page) => page.locator('.bar[title^="the_content:"]').first();

    it('still has the slow hook, in the timeline and with its calls', async () => {
      const { page } = await open();
      await page.locator('.bar[title^="init:"]').click();
      expect(await hookOf(page, 'init').innerText()).to.contain('loadTranslationsFromDisk');
    });

    it('says how many runs were dropped', async () => {
      const { page } = await open();
      expect(await page.locator('#cuts').innerText()).to.contain('652 runs were dropped');
    });

    it('defines its times, and says what the inspector added', async () => {
      const { page } = await open();
      expect(await page.locator('#times').innerText()).to.match(
        /Own time is .* Total time includes .* own work added \d/,
      );
    });

    it("shows a hook's last 100 runs, and all on request", async () => {
      const { page } = await open();
      const hook = hookOf(page, 'the_content');
      await hook.locator('summary').click();
      expect(await hook.innerText()).to.contain('The last 100 runs of 150 are shown.');
      await hook.getByRole('button', { name: 'Show all' }).click();
      expect(await hook.locator('tbody:visible').count()).to.equal(150);
    });

    it('shows and marks the run of a bar, even one before the last 100', async () => {
      const { page } = await open();
      await firstPostBar(page).dispatchEvent('click');
      expect(await page.locator('tbody.target').innerText()).to.contain('"post-1\\"');
      expect((await boxOf(page.locator('tbody.target'))).y).to.be.within(0, 600);
    });

    it('shows the run of a bar that the search has hidden', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('post-7');
      await page.locator('.bar[title^="init:"]').click();
      expect(await page.locator('tbody.target').isVisible()).to.equal(true);
    });

    it('finds a value with quotes in an early run, opens it and highlights it', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('id="post-1"');
      expect(await page.locator('mark:visible').allInnerTexts()).to.deep.equal(['id=\\"post-1\\"']);
    });

    it('finds a run by its label', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('Run 35');
      expect(await page.locator('.calls tbody:visible').count()).to.equal(1);
      expect(await page.locator('mark:visible').allInnerTexts()).to.deep.equal(['Run 35']);
    });

    it('keeps "About these times" closed through a search and a reload', async () => {
      const { page } = await open();
      await page.getByText('About these times').click();
      await page.getByLabel('Search').fill('title');
      await page.reload();
      expect(await page.locator('#times').getAttribute('open')).to.equal(null);
    });

    it('closes the matches again when the search is cleared', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('post');
      await page.getByLabel('Search').fill('');
      expect(await openHooks(page)).to.deep.equal([]);
      expect(await page.locator('mark').count()).to.equal(0);
    });

    it('selects the old query on /', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('old');
      await page.getByLabel('Search').blur();
      await page.keyboard.type('/new');
      expect(await page.getByLabel('Search').inputValue()).to.equal('new');
    });

    it('shows a change of white space', async () => {
      const { page } = await open();
      await hookOf(page, 'the_title').locator('summary').click();
      expect(await hookOf(page, 'the_title').locator('.before').innerText()).to.equal('"a    b"');
    });

    it("keeps a bar's label in view when its start is scrolled away", async () => {
      const { page } = await open();
      await page.getByLabel('Zoom').fill('4');
      await page.locator('#timeline').evaluate((timeline) => (timeline.scrollLeft = 300));
      const label = await boxOf(page.locator('.bar[title^="init:"] span'));
      expect(label.x).to.be.at.least((await boxOf(page.locator('#timeline'))).x);
    });

    it('opens the hook that the address names', async () => {
      const { page } = await open();
      const address = `${page.url()}#hook-0`;
      await page.goto('about:blank');
      await page.goto(address);
      expect(await openHooks(page)).to.deep.equal(['init']);
    });

    it('restores the search, the zoom and the run after a reload', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('title');
      await page.getByLabel('Zoom').fill('2');
      const { width } = await boxOf(page.locator('#lanes'));
      await firstPostBar(page).dispatchEvent('click');
      await page.reload();
      expect(await page.getByLabel('Search').inputValue()).to.equal('title');
      expect(await page.getByLabel('Zoom').inputValue()).to.equal('2');
      expect((await boxOf(page.locator('#lanes'))).width).to.equal(width);
      expect(await openHooks(page)).to.have.members(['the_title', 'the_content']);
    });

    it('restores the controls and the page together on Back', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('title');
      await firstPostBar(page).dispatchEvent('click');
      await page.getByLabel('Search').fill('init');
      await page.goBack();
      expect(await page.getByLabel('Search').inputValue()).to.equal('title');
      expect(await openHooks(page)).to.deep.equal(['the_title']);
    });

    it('keeps a long name on one line in a narrow window', async () => {
      const { page } = await open(NARROW);
      await hookOf(page, 'init').locator('summary').click();
      for (const table of ['.calls', '#callbacks']) {
        const name = page.locator(`${table} code`, { hasText: 'loadTranslationsFromDisk' });
        expect((await boxOf(name)).height, table).to.be.below(25);
      }
    });

    for (const [name, options] of [
      ['wide', {}],
      ['narrow', NARROW],
    ] as const) {
      it(`does not cover the hook that was opened with its header, in a ${name} window`, async () => {
        const { page } = await open(options);
        await page.locator('#callbacks').getByRole('link', { name: 'the_content' }).click();
        const header = await boxOf(page.locator('header'));
        const hook = await boxOf(hookOf(page, 'the_content'));
        expect(hook.y).to.be.within(Math.max(0, header.y + header.height), 200);
      });
    }
  });

  describe('of hooks whose names differ only in white space', () => {
    const SHOWN = ['the_title', '"the_title "', '"the_title\\u00a0"'];
    const open = useReport(async () => {
      const api = new PluginAPI();
      const inspector = inspect(api);
      for (const hook of ['the_title', 'the_title ', 'the_title\u00a0']) {
        api.addFilter(hook, String);
        api.applyFilters(hook, 'Hello');
      }
      return inspector.toHTML();
    });

    const PLACES = {
      'the list of hooks': '.hook summary code',
      'the table of callbacks': '#callbacks a',
      'the timeline': '.bar.filter',
    };
    for (const [place, selector] of Object.entries(PLACES)) {
      it(`tells them apart in ${place}`, async () => {
        const { page } = await open();
        expect(await page.locator(selector).allTextContents()).to.have.members(SHOWN);
      });
    }
  });

  describe('of a shop with plugins', () => {
    const open = useReport(async () => (await inspectShop()).toHTML());

    it('has a table of plugins, with their calls, errors and times', async () => {
      const { page } = await open();
      const row = await page.locator('#plugins tr', { hasText: 'coupons' }).innerText();
      expect(row).to.match(
        /^coupons 1 timeout 1 contract error\s+2\s+2\s+[\d.]+ m?s\s+[\d.]+ m?s$/,
      );
    });

    const ROWS = {
      lookUp: 'timed out',
      discount: 'broke the contract',
      block: 'vetoed',
      addTax: 'moved to priority 10, to run after "coupons"',
    };
    for (const [name, text] of Object.entries(ROWS)) {
      it(`says of a call: ${text}`, async () => {
        const { page } = await open();
        await page.getByLabel('Search').fill(name);
        expect(await page.locator('.calls tr', { hasText: name }).innerText()).to.contain(text);
      });
    }

    it("shows a callback's plugin, place and priority", async () => {
      const { page } = await open();
      expect(await page.locator('#callbacks tr', { hasText: 'addTax' }).innerText()).to.match(
        /^addTax tax inspect\/shop\.ts:\d+:\d+\s+price\s+5\s/,
      );
    });

    it('draws parallel calls below each other, each above the hooks that it fired', async () => {
      const { page } = await open();
      const tops: number[] = [];
      for (const title of ['order_placed:', 'bookTax ', 'alert ', 'mail_sent:']) {
        tops.push((await boxOf(page.locator(`.bar[title^="${title}"]`))).y);
      }
      expect(tops.map((top) => Math.round((top - tops[0]!) / 21))).to.deep.equal([0, 1, 2, 3]);
    });
  });
});
