import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { Queue } from 'bullmq';
import { expect } from 'chai';
import { PluginAPI } from 'hookwright';
import { forwardActions } from '../examples/queue/forward.ts';
import { connect, QUEUE_NAME } from '../examples/queue/redis.ts';
import { sleep } from '../spec/support/helpers.ts';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function until(isDone: () => unknown) {
  for (const deadline = Date.now() + 45_000; !(await isDone()); await sleep(5)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${String(isDone)}`);
  }
}

const example = (file: string) => ['--import', 'tsx', `examples/queue/${file}`];

describe('the queue example', () => {
  const children: ChildProcess[] = [];
  let env: { REDIS_URL: string };

  function start(command: string, args: string[]) {
    const child = spawn(command, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
    const lines: string[] = [];
    createInterface(child.stdout).on('line', (line) => lines.push(line));
    children.push(child);
    return { child, lines };
  }

  async function startRedis() {
    const { port } = new URL(env.REDIS_URL);
    const { child, lines } = start('redis-server', [
      '--bind',
      '127.0.0.1',
      '--port',
      port,
      '--save',
      '',
    ]);
    await once(child, 'spawn').catch(() =>
      Promise.reject(new Error('Install Redis: apt install redis-server')),
    );
    await until(() => lines.some((line) => line.includes('Ready to accept connections')));
  }

  const runMain = () =>
    spawnSync(process.execPath, example('main.ts'), { env, encoding: 'utf8', timeout: 45_000 });

  beforeEach(
    async () => (env = { ...process.env, REDIS_URL: `redis://127.0.0.1:${await freePort()}` }),
  );
  afterEach(() =>
    children
      .splice(0)
      .reverse()
      .forEach((child) => child.kill('SIGKILL')),
  );

  it('handles each of 1,000 actions though a worker is killed, and retries a subscriber that throws', async () => {
    await startRedis();
    const connection = await connect(env.REDIS_URL);
    const [api, queue] = [new PluginAPI(), new Queue(QUEUE_NAME, { connection })];
    try {
      forwardActions(api, queue, ['order_placed']);
      const [doomed, survivor] = [
        start(process.execPath, example('worker.ts')),
        start(process.execPath, example('worker.ts')),
      ];
      await until(async () => (await queue.getWorkersCount()) === 2);

      const orders = Array.from({ length: 1000 }, (_, index) => index + 1);
      const sent = Promise.all(orders.map((order) => api.doActionAsync('order_placed', order)));
      await until(() => doomed.lines.length > 200);
      doomed.child.kill('SIGKILL');
      expect(await queue.getJobCountByTypes('waiting')).to.be.above(0);
      await sent;

      const count = (line: string) =>
        [...doomed.lines, ...survivor.lines].filter((each) => each === line).length;
      await until(async () => !(await queue.getJobCountByTypes('waiting', 'active', 'delayed')));
      survivor.child.kill();
      await once(survivor.child, 'close');
      expect(orders.filter((order) => !count(`shipped order ${order}`))).to.deep.equal([]);
      expect(await queue.getJobCountByTypes('failed')).to.equal(0);
      // The retry ran the callback before the one that threw again, too.
      expect(count('warehouse is down for order 907')).to.be.at.least(1);
      expect(count('receipt for order 907')).to.be.at.least(2);
    } finally {
      await queue.close();
      connection.disconnect();
    }
  });

  it('runs by itself, and ends', async () => {
    await startRedis();
    const { status, stdout } = runMain();
    expect([status, stdout.match(/shipped/g)?.length]).to.deep.equal([0, 10]);
  });

  it('says how to get Redis if there is none', () => {
    const { status, stderr } = runMain();
    expect(status).to.equal(1);
    expect(stderr).to.contain('apt install redis-server');
  });
});
