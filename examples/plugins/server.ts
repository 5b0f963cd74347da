import { inspect } from 'node:util';
import Fastify, { type FastifyInstance, type FastifyRequest } from 'fastify';
import { currentUser } from './current-user.ts';
import type { Order } from './hooks.ts';
import type { Tenant } from './tenants.ts';

const PRICES = new Map([['Teapot', 1000]]);

const ORDER = {
  type: 'object',
  required: ['product', 'quantity'],
  properties: { product: { enum: [...PRICES.keys()] }, quantity: { type: 'integer', minimum: 1 } },
  // Fastify drops any other property, so a customer cannot send the plugins a `paid: true`.
  additionalProperties: false,
};

export function createServer(
  tenants: Map<string, Tenant>,
  log: (line: string) => void,
): FastifyInstance {
  const server = Fastify();
  const acceptedRequests = new WeakSet<FastifyRequest>();
  server.addHook('preHandler', (request, _reply, done) => {
    acceptedRequests.add(request);
    // This believes the header. A real shop checks a session here.
    currentUser.run(String(request.headers['x-user'] ?? 'guest'), done);
  });
  server.setErrorHandler((error, request, reply) => {
    // No plugin has run yet, so this is Fastify's own answer to a malformed request.
    if (!acceptedRequests.has(request)) return reply.send(error);
    // A plugin may throw anything, with any `statusCode`. The customer is not to read it.
    log(`${request.method} ${request.url} failed. ${inspect(error)}`);
    return reply.code(500).send({ message: 'Something went wrong.' });
  });
  for (const [name, tenant] of tenants) {
    void server.register(async (routes) => addRoutes(routes, tenant), { prefix: `/${name}` });
  }
  return server;
}

function addRoutes(routes: FastifyInstance, { api, plugins }: Tenant): void {
  routes.get<{ Params: { name: string } }>('/products/:name', async ({ params }, reply) => {
    const cents = PRICES.get(params.name);
    if (cents === undefined) return reply.code(404).send({ message: 'There is no such product.' });
    const title = await api.applyFiltersAsync('title', params.name);
    // These two runs begin together, so an upgrade cannot give a price in another currency.
    const currency = api.applyFilters('currency', 'USD');
    const price = await api.applyFiltersAsync('price', cents);
    return { title, price, currency };
  });

  routes.post<{ Body: Order }>('/orders', { schema: { body: ORDER } }, async ({ body }, reply) => {
    if (!api.applyFilters('can_checkout', true, body)) {
      return reply.code(403).send({ message: 'The order was refused.' });
    }
    await api.doActionAsync('order_placed', body);
    return reply.code(201).send(body);
  });

  routes.route<{ Params: { name: string } }>({
    method: ['PUT', 'DELETE'],
    url: '/active-plugins/:name',
    async handler({ method, params }, reply) {
      if (currentUser.getStore() !== 'admin') {
        return reply.code(403).send({ message: 'Only the admin may switch plugins.' });
      }
      const isWanted = ({ name }: { name: string }): boolean => name === params.name;
      if (!plugins.list().some(isWanted)) {
        return reply.code(404).send({ message: 'There is no such plugin.' });
      }
      try {
        await (method === 'PUT' ? plugins.activate(params.name) : plugins.deactivate(params.name));
      } catch (error) {
        // A refusal, as when another plugin requires this one, has no cause. A failure has.
        if (!(error instanceof Error) || 'cause' in error) throw error;
        return reply.code(409).send({ message: error.message });
      }
      return plugins.list().find(isWanted);
    },
  });
}
