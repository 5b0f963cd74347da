import {
  defineAction,
  defineAsyncFilter,
  defineFilter,
  defineHooks,
  PluginAPI,
  Plugins,
} from '../../src/index.ts';
import { inspect } from '../../src/inspect/index.ts';
import { sleep } from '../support/helpers.ts';

const hooks = defineHooks({
  can_checkout: defineFilter<[allowed: boolean]>({ until: (allowed) => !allowed }),
  price: defineAsyncFilter<[cents: number]>({ schema: (cents) => cents >= 0, timeout: 10 }),
  order_placed: defineAction({ parallel: true }),
  mail_sent: defineAction(),
});

/** Records a checkout in which plugins time out, break a contract, veto, move and run in parallel. */
export async function inspectShop() {
  const api = new PluginAPI({ hooks, onError() {} });
  const inspector = inspect(api);
  const plugins = new Plugins(api);
  plugins.register({
    name: 'tax',
    setup({ registry }) {
      registry.addFilter(
        'price',
        function addTax(cents) {
          return cents + 20;
        },
        { priority: 5, after: 'coupons' },
      );
      registry.addAction('order_placed', async function bookTax() {
        await sleep(4);
      });
    },
  });
  plugins.register({
    name: 'coupons',
    setup({ registry }) {
      registry.addFilter('price', function discount() {
        return -1;
      });
      registry.addFilter('price', function lookUp() {
        return new Promise(() => {});
      });
    },
  });
  plugins.register({
    name: 'fraud',
    setup({ registry }) {
      registry.addFilter('can_checkout', function block() {
        return false;
      });
      registry.addFilter('can_checkout', function allow() {
        return true;
      });
      registry.addAction('order_placed', async function alert() {
        api.doAction('mail_sent');
        await sleep(8);
      });
      registry.addAction('mail_sent', function log() {
        throw new Error('disk full');
      });
    },
  });
  for (const { name } of plugins.list()) await plugins.activate(name);

  api.applyFilters('can_checkout', true);
  await api.applyFiltersAsync('price', 100);
  await api.doActionAsync('order_placed');
  inspector.stop();
  return inspector;
}
