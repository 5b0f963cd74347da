import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type BrowserContextOptions } from 'playwright-core';

function findChromium() {
  const onPath = process.env
    .PATH!.split(delimiter)
    .flatMap((folder) =>
      ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
    );
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found)
    throw new Error('Install Chromium (apt install chromium), or set CHROMIUM to its path.');
  return found;
}

/** Gives a suite real Chromium. The function that it returns serves files and opens the first. */
export function useBrowser() {
  let browser: Browser;
  let site: { files: Record<string, string>; headers?: Record<string, string> };
  const requests: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    const type = url.endsWith('.js') ? 'text/javascript' : 'text/html';
    response
      .writeHead(200, { 'content-type': `${type}; charset=utf-8`, ...site.headers })
      .end(site.files[url]);
  });

  before(async () => {
    browser = await chromium.launch({ executablePath: findChromium() });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  after(async () => {
    server.close();
    await browser?.close();
  });

  return async (served: typeof site, options?: BrowserContextOptions) => {
    site = served;
    requests.length = 0;
    const page = await browser.newPage(options);
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.goto(
      `http://127.0.0.1:${(server.address() as AddressInfo).port}${Object.keys(served.files)[0]}`,
    );
    return { page, errors, requests };
  };
}
