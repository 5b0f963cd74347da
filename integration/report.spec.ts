import { fileURLToPath } from 'node:url';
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
const WINDOWS = [
  ['wide', {}],
  ['narrow', NARROW],
] as const;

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
  return inspector.toHTML({ values: true });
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
  return inspector.toHTML({ values: true });
}

/** A run of 80 calls, among others, and a callback whose hook never fires. */
function reportOfCrowdedHook() {
  const api = new PluginAPI();
  const inspector = inspect(api);
  for (let index = 1; index <= 80; index++) {
    const name = `step${index}`;
    api.addAction('checkout', { [name]() {} }[name]!);
  }
  api.addAction('shutdown', function flushEverythingAtTheVeryEnd() {}, Number.MAX_SAFE_INTEGER);
  api.addAction('uninstall', function dropTables() {});
  for (let run = 0; run < 11_674; run++) api.doAction('gettext');
  for (const hook of ['checkout', 'shutdown']) api.doAction(hook);
  return inspector.toHTML();
}

const boxOf = async (locator: Locator) => (await locator.boundingBox())!;
const hookOf = (page: Page, name: string) =>
  page.locator('.hook', { has: page.locator('summary').getByText(name, { exact: true }) });
const openHooks = (page: Page) => page.locator('.hook[open] summary code').allInnerTexts();
const highlights = (page: Page) =>
  page.evaluate(() =>
    [...CSS.highlights.get('match')!].map(({ startContainer, startOffset, endOffset }) =>
      startContainer.textContent!.slice(startOffset, endOffset),
    ),
  );

/** Whether it is in the window, with nothing on top of it. */
const isInView = (locator: Locator) =>
  locator.evaluate((element) => {
    const { left, top, width, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(left + width / 2, top + height / 2));
  });

describe("the inspector's report, in Chromium", () => {
  const serve = useBrowser();

  /** Makes a report once, and gives a function that opens it. */
  function useReport(create: () => string | Promise<string>) {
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

    it('lists only the hooks that reached a callback', async () => {
      const { page } = await open();
      expect(await page.locator('.hook:visible').count()).to.equal(67);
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
      expect(await page.locator('#idle .item:visible').innerText()).to.equal(
        'gettext_with_context_default ×660',
      );
      expect(await page.locator('#matches').innerText()).to.equal('1 match');
    });

    it('zooms the timeline', async () => {
      const { page } = await open();
      const before = await boxOf(page.locator('#lanes'));
      await page.getByLabel('Zoom').fill('3');
      expect((await boxOf(page.locator('#lanes'))).width).to.be.closeTo(8 * before.width, 1);
    });

    it('follows the dark scheme', async () => {
      const { page } = await open({ colorScheme: 'dark' });
      expect(await page.evaluate('getComputedStyle(document.body).color')).to.equal(
        'rgb(255, 255, 255)',
      );
    });

    for (const [name, options] of WINDOWS) {
      it(`brings the first match into view from far below, in a ${name} window`, async () => {
        const { page } = await open(options);
        await page.evaluate('scrollTo(0, 20000)');
        await page.keyboard.type('/option');
        expect(await isInView(page.locator('.hook:visible summary').first())).to.equal(true);
      });

      it(`does not move on /, in a ${name} window`, async () => {
        const { page } = await open(options);
        await page.evaluate('scrollTo(0, 2000)');
        await page.keyboard.press('/');
        expect(await page.evaluate('scrollY')).to.equal(2000);
        expect(await isInView(page.getByLabel('Search'))).to.equal(true);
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

    it("shows a hook's last 20 runs, and all on request", async () => {
      const { page } = await open();
      const hook = hookOf(page, 'the_content');
      await hook.locator('summary').click();
      expect(await hook.innerText()).to.contain('The last 20 runs of 150 are shown.');
      await hook.getByRole('button', { name: 'Show all' }).click();
      expect(await hook.locator('tbody:visible').count()).to.equal(150);
    });

    it('shows and marks the run of a bar, even one before the last 20', async () => {
      const { page } = await open();
      await firstPostBar(page).dispatchEvent('click');
      expect(await page.locator(':target').innerText()).to.contain('"post-1\\"');
      expect((await boxOf(page.locator(':target'))).y).to.be.within(0, 600);
    });

    it('shows the run of a bar that the search has hidden', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('post-7');
      await page.locator('.bar[title^="init:"]').click();
      expect(await page.locator(':target').isVisible()).to.equal(true);
    });

    it('shows only matches once a search follows a click on a bar', async () => {
      const { page } = await open();
      await page.locator('.bar[title^="init:"]').click();
      await page.getByLabel('Search').fill('title');
      expect(await page.locator('.hook:visible summary code').allInnerTexts()).to.deep.equal([
        'the_title',
      ]);
    });

    it('finds a value with quotes in an early run, opens it and highlights it', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('id="post-1"');
      expect(await highlights(page)).to.deep.equal(['id=\\"post-1\\"']);
    });

    it('finds a run by its label', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('Run 35');
      expect(await page.locator('.calls tbody:visible').count()).to.equal(1);
      expect(await highlights(page)).to.deep.equal(['Run 35']);
    });

    it('closes the matches again when the search is cleared', async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('post');
      await page.getByLabel('Search').fill('');
      expect(await openHooks(page)).to.deep.equal([]);
      expect(await highlights(page)).to.deep.equal([]);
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
      const address = `${page.url()}#hook-init`;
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

    for (const [name, options] of WINDOWS) {
      it(`does not cover the hook that was opened with its header, in a ${name} window`, async () => {
        const { page } = await open(options);
        await page.locator('#callbacks').getByRole('link', { name: 'the_content' }).click();
        const header = await boxOf(page.locator('header'));
        const hook = await boxOf(hookOf(page, 'the_content'));
        // The browser scrolls by whole pixels, while the text above can have any height.
        expect(Math.round(hook.y)).to.be.within(Math.max(0, header.y + header.height), 200);
      });
    }
  });

  describe('of a crowded hook', () => {
    const open = useReport(reportOfCrowdedHook);

    for (const [name, options] of WINDOWS) {
      it(`shows and marks a bar's call under its hook's name, in a ${name} window`, async () => {
        const { page } = await open(options);
        await page.locator('.bar[title^="step60 "]').dispatchEvent('click');
        expect(await page.locator(':target').innerText()).to.contain('step60');
        expect(await isInView(page.locator(':target'))).to.equal(true);
        expect(await isInView(hookOf(page, 'checkout').locator('summary code'))).to.equal(true);
      });

      it(`shows a huge priority beside its callback's name, in a ${name} window`, async () => {
        const { page } = await open(options);
        await page.getByLabel('Search').fill('flushEverything');
        const row = hookOf(page, 'shutdown').locator('tr[id]');
        const priority = row.getByText('9007199254740991');
        const { x, width } = await boxOf(priority);
        expect(await priority.evaluate((cell) => cell.scrollWidth - cell.clientWidth)).to.equal(0);
        expect((await boxOf(row.locator('.name'))).x).to.be.above(x + width);
      });
    }

    for (const [name, query] of Object.entries({
      'a run whose number has five digits': 'Run 11676',
      'the full path of a file': fileURLToPath(import.meta.url),
      'a callback whose hook never fired': 'dropTables',
    })) {
      it(`finds ${name}`, async () => {
        const { page } = await open();
        await page.getByLabel('Search').fill(query);
        expect(await highlights(page)).to.include(query);
      });
    }
  });

  describe('that is written again with other times', () => {
    async function reportWithSlow(slowHook: string) {
      const api = new PluginAPI();
      const inspector = inspect(api);
      for (const hook of ['save post', 'über/init']) {
        api.addAction(hook, () => sleep(hook === slowHook ? 30 : 0));
        await api.doActionAsync(hook);
      }
      return inspector.toHTML();
    }

    for (const [how, selector] of Object.entries({ name: 'summary', link: '#callbacks a' })) {
      it(`keeps the hook open that was opened by its ${how}`, async () => {
        const files = { '/': await reportWithSlow('über/init') };
        const { page } = await serve({ files });
        await page.locator(selector, { hasText: 'über/init' }).click();
        files['/'] = await reportWithSlow('save post');
        await page.reload();
        expect(await openHooks(page)).to.deep.equal(['über/init']);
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

    it('opens with the count of failed calls', async () => {
      const { page } = await open();
      expect(await page.locator('#problems').innerText()).to.match(/^3 calls failed/);
    });

    it('links each failure to its call', async () => {
      const { page } = await open();
      await page.locator('#problems').getByRole('link', { name: 'discount' }).click();
      expect(await page.locator(':target').innerText()).to.match(/discount.*broke the contract/s);
    });

    it("does not find an error's text, which the page does not hold", async () => {
      const { page } = await open();
      await page.getByLabel('Search').fill('disk full');
      expect(await page.locator('#matches').innerText()).to.equal('0 matches');
    });

    it('has a table of plugins, with their calls, errors and times', async () => {
      const { page } = await open();
      const row = await page.locator('#plugins tr', { hasText: 'coupons' }).innerText();
      expect(row).to.match(/^coupons 2 failed\s+2\s+2\s+[\d.]+ m?s\s+[\d.]+ m?s$/);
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
        /^addTax tax\s+\S+inspect\/shop\.ts:\d+:\d+\s+price\s+5\s/,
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
