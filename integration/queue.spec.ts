import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { Queue } from 'bullmq';
import { expect } from 'chai';
import { PluginAPI } from 'hookwright';
import type { Redis } from 'ioredis';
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

  async function startRedis(...options: string[]) {
    const { port } = new URL(env.REDIS_URL);
    const { child, lines } = start('redis-server', [
      '--bind',
      '127.0.0.1',
      '--port',
      port,
      '--save',
      '',
      ...options,
    ]);
    await once(child, 'spawn').catch(() =>
      Promise.reject(new Error('Install Redis: apt install redis-server')),
    );
    await until(() => lines.some((line) => line.includes('Ready to accept connections')));
    return child;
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
    expect(status).to.equal(0);
    expect(stdout.match(/shipped/g)).to.have.lengthOf(10);
  });

  describe('when Redis fails after the sender has connected', () => {
    let redis: ChildProcess;
    let connection: Redis;
    let queue: Queue;
    let api: PluginAPI;

    const placeOrder = (order: number) =>
      api.doActionAsync('order_placed', order).then(
        () => 'stored',
        () => 'rejected',
      );

    async function stopRedis() {
      redis.kill('SIGKILL');
      await until(() => connection.status !== 'ready');
    }

    beforeEach(async () => {
      redis = await startRedis();
      connection = await connect(env.REDIS_URL);
      queue = new Queue(QUEUE_NAME, { connection }).on('error', () => {});
      api = new PluginAPI();
      forwardActions(api, queue, ['order_placed']);
      await queue.waitUntilReady();
    });
    afterEach(async () => {
      await queue.close();
      connection.disconnect();
    });

    it('rejects the action if Redis is down', async () => {
      await stopRedis();
      expect(await placeOrder(1)).to.equal('rejected');
    });

    it('rejects the action if Redis is stuck', async () => {
      redis.kill('SIGSTOP');
      expect(await placeOrder(1)).to.equal('rejected');
    });

    it('stores only later actions once Redis is back', async () => {
      await stopRedis();
      await placeOrder(1);
      await startRedis();
      await until(() => connection.status === 'ready');
      await placeOrder(2);
      const jobs = await queue.getWaiting();
      expect(jobs.map((job) => job.data)).to.deep.equal([[2]]);
    });
  });

  describe('when it cannot connect', () => {
    function runWithPassword(password: string) {
      env.REDIS_URL = env.REDIS_URL.replace('//', `//:${password}@`);
      return runMain();
    }

    it('says how to get Redis if there is none', () => {
      const { status, stderr } = runWithPassword('hunter2');
      expect(status).to.equal(1);
      expect(stderr).to.contain('apt install redis-server');
      expect(stderr).not.to.contain('hunter2');
    });

    it('says that the password is wrong, without printing it', async () => {
      await startRedis('--requirepass', 'right');
      const { status, stderr } = runWithPassword('hunter2');
      expect(status).to.equal(1);
      expect(stderr).to.contain('refused the connection: WRONGPASS');
      expect(stderr).not.to.contain('hunter2');
    });

    it('says that a password is needed', async () => {
      await startRedis('--requirepass', 'right');
      expect(runMain().stderr).to.contain('refused the connection: NOAUTH');
    });

    it('says that the URL is malformed, without printing it', () => {
      const { stderr } = runWithPassword('hunter2/#');
      expect(stderr).to.contain('REDIS_URL is not a valid URL');
      expect(stderr).not.to.contain('hunter2');
    });
  });
});
