import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { errorCodes } from 'fastify';
import { currency } from '../examples/plugins/plugins/currency.ts';
import { tax } from '../examples/plugins/plugins/tax.ts';
import { createServer } from '../examples/plugins/server.ts';
import { startTenants, type Tenant } from '../examples/plugins/tenants.ts';

describe('the shop of examples/plugins, over HTTP', () => {
  let server: ReturnType<typeof createServer>;
  let origin: string;
  let berlin: Tenant;
  let boston: Tenant;
  let log: string[];

  beforeEach(async () => {
    log = [];
    const tenants = await startTenants((line) => log.push(line));
    berlin = tenants.get('berlin')!;
    boston = tenants.get('boston')!;
    server = createServer(tenants, (line) => log.push(line));
    origin = await server.listen({ host: '127.0.0.1', port: 0 });
  });
  afterEach(async () => {
    // After a failure, clients may still be connected.
    server.server.closeAllConnections();
    await server.close();
  });

  async function request(user: string, method: string, path: string, body?: string) {
    const headers = { 'x-user': user, ...(body && { 'content-type': 'application/json' }) };
    const signal = AbortSignal.timeout(10_000);
    const response = await fetch(origin + path, { method, headers, body, signal });
    return { status: response.status, body: await response.json() };
  }

  async function install({ plugins }: Tenant, name: string, setup) {
    plugins.register({ name, setup });
    await plugins.activate(name);
  }

  it('answers 5,000 requests of 50 clients rightly, during 100 upgrades and toggles', async () => {
    // Runs wait before, between and after the real callbacks, so that every upgrade meets some.
    const wait = (value) => sleep(1).then(() => value);
    for (const tenant of [berlin, boston]) {
      await install(tenant, 'slow', ({ api }) => {
        api.addFilter('title', wait, 1);
        for (const priority of [1, 15, 30]) api.addFilter('price', wait, priority);
      });
    }
    berlin.plugins.register({
      name: 'unrelated',
      setup: ({ api }) => api.addFilter('price', wait, 20),
    });

    // Each version has a rate of its own, so a price tells which one was applied.
    const rate = { installed: 20, requested: 20 };
    let changes = Promise.resolve();
    async function change() {
      const method = rate.requested % 2 === 0 ? 'PUT' : 'DELETE';
      const [toggle] = await Promise.all([
        request('admin', method, '/berlin/active-plugins/unrelated'),
        berlin.plugins.replace(tax(++rate.requested)).then(() => rate.installed++),
      ]);
      expect(toggle.body.isActive).to.equal(method === 'PUT');
    }

    let upgradesMet = 0;
    async function visitBerlin(user: string) {
      const oldest = rate.installed;
      const { body } = await request(user, 'GET', '/berlin/products/Teapot');
      expect(body).to.include({ title: 'Teapot', currency: 'EUR' });
      const percent = (body.price - 900) / 9;
      expect(percent % 1).to.equal(0);
      expect(percent).to.be.within(oldest, rate.requested);
      if (oldest < rate.installed) upgradesMet++;
    }

    async function visitBoston(user: string) {
      const { body } = await request(user, 'GET', '/boston/products/Teapot');
      const price = user === 'guest' ? 1000 : 950;
      expect(body).to.deep.equal({ title: `Teapot, picked for ${user}`, price, currency: 'USD' });
    }

    let started = 0;
    async function runClient(client: number) {
      for (let visit = 0; visit < 100; visit++) {
        if (started++ % 50 === 0) changes = changes.then(change);
        const user = client % 5 === 0 ? 'guest' : `user ${client}`;
        await ((client + visit) % 2 === 0 ? visitBerlin(user) : visitBoston(user));
      }
    }

    await Promise.all(Array.from({ length: 50 }, (_, client) => runClient(client)));
    await changes;
    expect(rate.installed).to.equal(120);
    expect(upgradesMet, 'requests that overlapped an upgrade').to.be.above(100);
    expect(log).to.deep.equal([]);
  });

  const FAULTS = {
    hangs: [() => new Promise(() => {}), 'HookTimeoutError'],
    throws: [() => JSON.parse('{'), 'SyntaxError'],
    'returns-null': [() => null, 'HookContractError'],
  } as const;

  it('skips and names the plugins that fail on the title', async () => {
    for (const [name, [callback]] of Object.entries(FAULTS)) {
      await install(boston, name, ({ api }) => api.addFilter('title', callback, 5));
    }
    const { body } = await request('ada', 'GET', '/boston/products/Teapot');
    expect(body).to.deep.equal({ title: 'Teapot, picked for ada', price: 950, currency: 'USD' });
    expect(log.map((line) => /^.*?Error/.exec(line)![0])).to.deep.equal([
      'boston: hangs failed on title. HookTimeoutError',
      'boston: throws failed on title. SyntaxError',
      'boston: returns-null failed on title. HookContractError',
    ]);
  });

  for (const [name, [callback, errorName]] of Object.entries(FAULTS)) {
    it(`fails the request, and names the plugin, if it ${name} on the price`, async () => {
      await install(boston, name, ({ api }) => api.addFilter('price', callback));
      const { status, body } = await request('ada', 'GET', '/boston/products/Teapot');
      expect(status).to.equal(500);
      expect(body).to.deep.equal({ message: 'Something went wrong.' });
      expect(log).to.have.length(2);
      expect(log[0]).to.contain(`boston: ${name} failed on price. ${errorName}`);
      expect(log[1]).to.contain('GET /boston/products/Teapot failed');
    });
  }

  it("keeps one tenant's broken plugin from the other", async () => {
    await install(boston, 'free', ({ api }) => api.addFilter('price', () => -1));
    expect((await request('ada', 'GET', '/berlin/products/Teapot')).body.price).to.equal(1080);
  });

  const SERVER_ERROR = { status: 500, body: { message: 'Something went wrong.' } };
  const THROWN = {
    'an error with a status': Object.assign(new Error('Bad key s3cret'), { statusCode: 401 }),
    "one of Fastify's errors": new errorCodes.FST_ERR_VALIDATION('s3cret'),
    'an object with no prototype': Object.create(null),
    'a string': 's3cret',
    null: null,
    undefined: undefined,
  };

  for (const [what, thrown] of Object.entries(THROWN)) {
    const fail = () => {
      throw thrown;
    };

    it(`tells the customer nothing if a plugin throws ${what}`, async () => {
      await install(boston, 'rates', ({ api }) => api.addFilter('price', fail));
      expect(await request('ada', 'GET', '/boston/products/Teapot')).to.deep.equal(SERVER_ERROR);
    });

    it(`tells the admin nothing if a plugin's setup throws ${what}`, async () => {
      boston.plugins.register({ name: 'rates', setup: fail });
      const response = await request('admin', 'PUT', '/boston/active-plugins/rates');
      expect(response).to.deep.equal(SERVER_ERROR);
    });
  }

  it('gives the plugins only the properties that an order has', async () => {
    const orders: unknown[] = [];
    await install(boston, 'books', ({ api }) =>
      api.addAction('order_placed', (order) => orders.push(order)),
    );
    await request('ada', 'POST', '/boston/orders', '{"product":"Teapot","quantity":1,"paid":true}');
    expect(orders).to.deep.equal([{ product: 'Teapot', quantity: 1 }]);
  });

  const BAD_ORDERS = {
    'has no body': [undefined, 'must be object'],
    'is not JSON': ['{', 'not valid JSON'],
    'is for no items': ['{"product":"Teapot","quantity":0}', 'quantity must be >= 1'],
  };

  for (const [what, [order, reason]] of Object.entries(BAD_ORDERS)) {
    it(`says why it refuses an order that ${what}`, async () => {
      const { status, body } = await request('ada', 'POST', '/berlin/orders', order);
      expect(status).to.equal(400);
      expect(body.message).to.contain(reason);
    });
  }

  it('gives the price and the currency of one version during an upgrade', async () => {
    await install(berlin, 'upgrader', ({ api }) =>
      api.addFilter(
        'price',
        (cents) => berlin.plugins.replace(currency('GBP', 0.5)).then(() => cents),
        1,
      ),
    );
    const { body } = await request('ada', 'GET', '/berlin/products/Teapot');
    expect(body).to.include({ price: 1080, currency: 'EUR' });
  });

  it('says that a plugin is not installed', async () => {
    expect((await request('admin', 'PUT', '/berlin/active-plugins/tax.js')).status).to.equal(404);
  });

  it('lets only the admin switch a plugin', async () => {
    expect((await request('ada', 'DELETE', '/berlin/active-plugins/tax')).status).to.equal(403);
  });
});
