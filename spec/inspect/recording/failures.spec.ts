import { expect } from 'chai';
import { defineAction, defineHooks, type PluginAPIOptions } from '../../../src/index.ts';
import { inspect } from '../../../src/inspect/index.ts';
import { rejectionOf } from '../../support/helpers.ts';
import { createHost, throwing } from '../../support/plugin-host.ts';

describe("a plugin's errors", () => {
  /** A host in which the plugin "shop" is on the hook `price`, and "theme" on `page`. */
  async function hostWith(onPrice, onPage, options: PluginAPIOptions = {}) {
    const { api, start } = createHost(options);
    const inspector = inspect(api);
    await start(
      { name: 'shop', setup: ({ api }) => api.addAction('price', onPrice) },
      { name: 'theme', setup: ({ api }) => api.addAction('page', () => onPage(api)) },
    );
    const errors = () =>
      Object.fromEntries(inspector.summary().plugins.map((row) => [row.plugin, row.errors]));
    return { api, errors };
  }
  const failure = new Error('No price.');
  const firePrice = (api) => api.doAction('price');

  it('leave out a critical error that passes through it', async () => {
    const hooks = defineHooks({ price: defineAction({ critical: true }) });
    const { api, errors } = await hostWith(throwing(failure), firePrice, { hooks, onError() {} });
    expect(() => api.doAction('page')).to.throw(failure);
    expect(errors()).to.deep.equal({ shop: 1, theme: 0 });
  });

  for (const thrown of [failure, 'No price.']) {
    it(`leave out any ${typeof thrown} that passes through it, if there is no onError`, async () => {
      const { api, errors } = await hostWith(throwing(thrown), firePrice);
      expect(() => api.doAction('page')).to.throw('No price.');
      expect(errors()).to.deep.equal({ shop: 1, theme: 0 });
    });
  }

  it('leave out errors that pass through after an await, in runs that overlap', async () => {
    const { api, errors } = await hostWith(throwing(failure), async (api) => {
      await Promise.resolve();
      await api.doActionAsync('price');
    });
    await Promise.allSettled([api.doActionAsync('page'), api.doActionAsync('page')]);
    expect(errors()).to.deep.equal({ shop: 2, theme: 0 });
  });

  it('leave out those that a parallel hook throws as one', async () => {
    const hooks = defineHooks({ price: defineAction({ parallel: true }) });
    const onPage = (api) => api.doActionAsync('price');
    const { api, errors } = await hostWith(throwing(failure), onPage, { hooks });
    expect(await rejectionOf(api.doActionAsync('page'))).to.be.instanceOf(AggregateError);
    expect(errors()).to.deep.equal({ shop: 1, theme: 0 });
  });

  it('include an error that another plugin threw earlier', async () => {
    const { api, errors } = await hostWith(throwing(failure), throwing(failure), { onError() {} });
    api.doAction('price');
    api.doAction('page');
    expect(errors()).to.deep.equal({ shop: 1, theme: 1 });
  });
});
