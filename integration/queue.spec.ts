import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import type { Redis } from 'ioredis';
import sinon from 'sinon';
import { createApp } from '../examples/queue/app.ts';
import { connect } from '../examples/queue/redis.ts';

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
    const child = spawn(command, args, { env, stdio: ['ignore', 'pipe', 'ignore'] });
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

  it('runs by itself, and ends', async () => {
    await startRedis();
    const { status, stdout } = runMain();
    expect(status).to.equal(0);
    expect(stdout.match(/shipped/g)).to.have.lengthOf(10);
  });

  describe('with a sender that has connected', () => {
    let redis: ChildProcess;
    let connection: Redis;
    let app: ReturnType<typeof createApp>;
    let printed: sinon.SinonStub;

    const startWorker = () => start(process.execPath, example('worker.ts'));
    const countJobs = (...states) => app.queue.getJobCountByTypes(...states);
    const untilDone = () => until(async () => !(await countJobs('waiting', 'active', 'delayed')));

    const placeOrder = (order) =>
      app.api.doActionAsync('order_placed', order).then(
        () => 'stored',
        () => 'rejected',
      );

    async function stopWorker(
      { child }: { child: ChildProcess },
      signal: NodeJS.Signals = 'SIGTERM',
    ) {
      child.kill(signal);
      const [status] = await once(child, 'close');
      return status;
    }

    async function stopRedis() {
      redis.kill('SIGKILL');
      await until(() => connection.status !== 'ready');
    }

    beforeEach(async () => {
      redis = await startRedis();
      connection = await connect(env.REDIS_URL);
      app = createApp(connection);
      await app.queue.waitUntilReady();
      printed = sinon.stub(console, 'log');
      sinon.stub(console, 'error');
    });
    afterEach(async () => {
      await app.queue.close();
      connection.disconnect();
      sinon.restore();
    });

    it('does the quick work in the sender and the slow work in a worker, each once', async () => {
      const worker = startWorker();
      await placeOrder(1);
      await untilDone();
      await stopWorker(worker);
      expect(printed.args).to.deep.equal([['thanks for order 1']]);
      expect(worker.lines).to.deep.equal(['receipt for order 1', 'shipped order 1']);
    });

    it('runs all callbacks again after one has thrown', async () => {
      const worker = startWorker();
      await placeOrder(7);
      await untilDone();
      await stopWorker(worker);
      expect(worker.lines).to.deep.equal([
        'receipt for order 7',
        'receipt for order 7',
        'shipped order 7',
      ]);
    });

    it('handles each of 1,000 actions though a worker is killed', async () => {
      const [doomed, survivor] = [startWorker(), startWorker()];
      await until(async () => (await app.queue.getWorkersCount()) === 2);

      const orders = Array.from({ length: 1000 }, (_, index) => index + 1);
      const sent = Promise.all(orders.map(placeOrder));
      await until(() => doomed.lines.length > 200);
      doomed.child.kill('SIGKILL');
      expect(await countJobs('waiting')).to.be.above(0);
      await sent;
      await untilDone();
      await stopWorker(survivor);

      const lines = new Set([...doomed.lines, ...survivor.lines]);
      expect(orders.filter((order) => !lines.has(`shipped order ${order}`))).to.deep.equal([]);
      expect(await countJobs('failed')).to.equal(0);
    });

    for (const signal of ['SIGTERM', 'SIGINT'] as const) {
      it(`has a worker finish its jobs and end on ${signal}`, async () => {
        await Promise.all(Array.from({ length: 500 }, (_, order) => placeOrder(order)));
        const worker = startWorker();
        await until(() => worker.lines.length);
        expect(await stopWorker(worker, signal)).to.equal(0);
        expect(await countJobs('active')).to.equal(0);
        expect(await countJobs('waiting')).to.be.above(0);
      });
    }

    it('fails a job whose hook has no callback', async () => {
      await app.queue.add('refund_order', [1]);
      startWorker();
      await untilDone();
      const [job] = await app.queue.getFailed();
      expect(job.failedReason).to.equal('This worker has no callback on "refund_order".');
    });

    it('forgets a job that failed over a week ago', async () => {
      startWorker();
      const old = await app.queue.add('refund_order', [1]);
      await untilDone();
      const eightDaysAgo = Date.now() - 8 * 24 * 60 * 60 * 1000;
      await connection.zadd(app.queue.toKey('failed'), eightDaysAgo, old.id!);
      await app.queue.add('refund_order', [2]);
      await untilDone();
      expect((await app.queue.getFailed()).map((job) => job.data)).to.deep.equal([[2]]);
    });

    it('stores plain data as it is', async () => {
      const order = { id: 1, items: ['Teapot'], coupon: null };
      await placeOrder(order);
      expect((await app.queue.getWaiting()).map((job) => job.data)).to.deep.equal([[order]]);
    });

    const NOT_JSON = {
      'a Map': new Map([['Teapot', 1]]),
      NaN: NaN,
      'a Date inside an object': { placed: new Date() },
      'an instance': new (class Order {
        id = 1;
      })(),
      undefined: undefined,
      'a bigint': 1n,
    };

    for (const [what, value] of Object.entries(NOT_JSON)) {
      it(`refuses ${what} as an argument`, async () => {
        expect(await placeOrder(value)).to.equal('rejected');
        expect(await countJobs('waiting')).to.equal(0);
      });
    }

    it('rejects the action if Redis is down, although the API has onError', async () => {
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
      const jobs = await app.queue.getWaiting();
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

    it("passes on Redis's refusal of a database that it lacks", async () => {
      await startRedis();
      env.REDIS_URL += '/99';
      const { status, stderr } = runMain();
      expect(status).to.equal(1);
      expect(stderr).to.contain('refused the connection: ERR DB index is out of range');
    });

    it('says that a database has a number, not a name', () => {
      env.REDIS_URL += '/orders';
      expect(runMain().stderr).to.contain("must be a database's number");
    });

    it('says that the URL is malformed, without printing it', () => {
      const { stderr } = runWithPassword('hunter2/#');
      expect(stderr).to.contain('REDIS_URL is not a valid URL');
      expect(stderr).not.to.contain('hunter2');
    });
  });
});
