// Starts the shop on a free port of this machine, makes some requests, and stops it.
import { tax } from './plugins/tax.ts';
import { createServer } from './server.ts';
import { startTenants } from './tenants.ts';

const tenants = await startTenants(console.error);
const server = createServer(tenants, console.error);
const origin = await server.listen({ host: '127.0.0.1', port: 0 });

async function request(user: string, method: string, path: string, body?: object): Promise<void> {
  const headers = { 'x-user': user, ...(body && { 'content-type': 'application/json' }) };
  const response = await fetch(origin + path, { method, headers, body: JSON.stringify(body) });
  console.log(`${user}: ${method} ${path}\n  ${response.status} ${await response.text()}`);
}

try {
  await request('ada', 'GET', '/berlin/products/Teapot');
  await request('ada', 'GET', '/boston/products/Teapot');

  await request('bob', 'POST', '/boston/orders', { product: 'Teapot', quantity: 8 });
  await request('bob', 'POST', '/boston/orders', { product: 'Teapot', quantity: 8 });

  await request('admin', 'DELETE', '/berlin/active-plugins/currency');
  await request('admin', 'DELETE', '/berlin/active-plugins/tax');
  await request('ada', 'GET', '/berlin/products/Teapot');
  await request('admin', 'PUT', '/berlin/active-plugins/tax');

  console.log('The tax in Berlin rises to 25%.');
  await tenants.get('berlin')!.plugins.replace(tax(25));
  await request('ada', 'GET', '/berlin/products/Teapot');
} finally {
  await server.close();
}
