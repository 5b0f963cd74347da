import Fastify, { type FastifyError, type FastifyInstance } from 'fastify';
import { currentUser } from './current-user.ts';
import type { Order } from './hooks.ts';
import type { Tenant } from './tenants.ts';

const PRICES = new Map([['Teapot', 1000]]);

const ORDER = {
  type: 'object',
  required: ['product', 'quantity'],
  properties: { product: { enum: [...PRICES.keys()] }, quantity: { type: 'integer', minimum: 1 } },
};

export function createServer(
  tenants: Map<string, Tenant>,
  log: (line: string) => void,
): FastifyInstance {
  const server = Fastify();
  // This believes the header. A real shop checks a session here.
  server.addHook('preHandler', (request, _reply, done) => {
    currentUser.run(String(request.headers['x-user'] ?? 'guest'), done);
  });
  server.setErrorHandler<FastifyError>((error, request, reply) => {
    if (error.statusCode !== undefined && error.statusCode < 500) return reply.send(error);
    // The customer is not to read this. If a plugin threw it, `onError` has named that already.
    log(`${request.method} ${request.url} failed. ${String(error)}`);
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
    return {
      title: await api.applyFiltersAsync('title', params.name),
      price: await api.applyFiltersAsync('price', cents),
      currency: api.applyFilters('currency', 'USD'),
    };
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
      try {
        await (method === 'PUT' ? plugins.activate(params.name) : plugins.deactivate(params.name));
      } catch (error) {
        return reply.code(409).send({ message: (error as Error).message });
      }
      return plugins.list().find(({ name }) => name === params.name);
    },
  });
}
