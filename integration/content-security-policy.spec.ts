import { expect } from 'chai';
import { bundle } from '../spec/support/bundle.ts';
import { useBrowser } from './browser.ts';

describe('a subscriber on a page with a strict Content Security Policy', () => {
  const open = useBrowser();

  async function run(options: string) {
    const script = bundle(`import { EventManager, PluginAPI } from 'hookwright';
      const violations = [];
      document.addEventListener('securitypolicyviolation', (event) => violations.push(event.blockedURI));
      class Counter {
        static getFilters() { return { count: 'increase' }; }
        increase(count) { return count + 1; }
      }
      const manager = new EventManager(new PluginAPI(${options}));
      manager.addSubscriber(new Counter());
      const increase = manager.api.bindFilter('count');
      let count = 0;
      for (let i = 0; i < 1000; i++) count = increase(manager.api.applyFilters('count', count));
      setTimeout(() => { document.querySelector('output').value = JSON.stringify({ count, violations }); }, 200);`);
    const { page, errors } = await open({
      files: {
        '/': '<!doctype html><output></output><script type="module" src="main.js"></script>',
        '/main.js': script,
      },
      headers: {
        'content-security-policy': "default-src 'none'; script-src 'self'; img-src 'self'",
      },
    });
    return { ...JSON.parse(await page.locator('output:not(:empty)').innerText()), errors };
  }

  it('runs, also when hot, with no violation', async () => {
    expect(await run('')).to.deep.equal({ count: 2000, violations: [], errors: [] });
  });

  it('still runs with compile forced on, at the price of one violation', async () => {
    expect(await run('{ compile: true }')).to.deep.include({ count: 2000, violations: ['eval'] });
  });
});
