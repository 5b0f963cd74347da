import { fork } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp } from './app.ts';
import { connect } from './redis.ts';

const connection = await connect();
const { api, queue } = createApp(connection);

for (let order = 1; order <= 10; order++) await api.doActionAsync('order_placed', order);

// In production the workers run elsewhere, and for good.
const workers = [1, 2].map(() => fork(new URL('worker.ts', import.meta.url)));
while (await queue.getJobCountByTypes('waiting', 'active', 'delayed')) await sleep(100);
for (const worker of workers) worker.kill();
await queue.close();
connection.disconnect();
