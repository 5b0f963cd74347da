import { expect } from 'chai';
import { Project } from '../spec/support/project.ts';

/** With these, V8's own caches do not grow or shrink as code gets hot. */
const STEADY_HEAP = [
  '--no-opt',
  '--no-sparkplug',
  '--no-flush-bytecode',
  '--no-lazy-feedback-allocation',
];

const PROGRAM = `
  import { setTimeout as sleep } from 'node:timers/promises';
  import { PluginAPI, Plugins } from 'hookwright';

  class Tax {
    filter__price(cents) {
      return cents;
    }
  }
  const api = new PluginAPI();
  const plugins = new Plugins(api);
  api.addFilter('price', (cents) => cents, { id: 'host' });
  api.addFilter('price', (cents) => cents, { id: 'removed' });
  plugins.register({
    name: 'tax',
    subscribers: [Tax],
    setup({ api, registry, signal }) {
      api.addFilter('price', (cents) => cents, { id: 'rate', after: 'host' });
      api.removeFilter('price', '@removed');
      api.onChange('price', () => {});
      api.intercept((call, next) => next());
      registry.addAction('init', () => {}, { signal });
      return () => {};
    },
  });

  async function heapAfter(toggles) {
    for (let toggle = 0; toggle < toggles; toggle++) {
      await plugins.activate('tax');
      await api.applyFiltersAsync('price', 100);
      await plugins.deactivate('tax');
      // A WeakMap keeps the room that its dead keys took up between two collections.
      if (toggle % 250 === 0) gc();
    }
    await sleep();
    gc();
    gc();
    return process.memoryUsage().heapUsed;
  }
  const afterOne = await heapAfter(1);
  console.log((await heapAfter(10_000)) - afterOne);
`;

describe('toggling a plugin', () => {
  it('holds no more memory after 10,000 times than after one', () => {
    const growth = new Project().evaluate(PROGRAM, '--expose-gc', ...STEADY_HEAP);
    // The smallest object for each toggle would take more than twice as much.
    expect(growth).to.be.below(100_000);
  });
});
