import { Worker, type Job } from 'bullmq';
import type { PluginAPI } from 'hookwright';
import { createApp } from './app.ts';
import { connectWorker } from './redis.ts';

const WEEK_IN_SECONDS = 7 * 24 * 60 * 60;

/** The API is untyped here, since a job's name and data come from outside the process. */
async function fire(api: PluginAPI, { name, data }: Job<unknown[]>): Promise<void> {
  // Otherwise the job would count as done, as when this worker is older than the sender.
  if (!api.hasAction(name)) throw new Error(`This worker has no callback on "${name}".`);
  await api.doActionAsync(name, ...data);
}

const connection = await connectWorker();
const { api, queue } = createApp(connection);

const worker = new Worker<unknown[]>(queue.name, (job) => fire(api, job), {
  connection,
  concurrency: 10,
  // A dead worker's jobs go to another once their locks run out. The default is 30 seconds.
  lockDuration: 5000,
  stalledInterval: 1000,
  removeOnComplete: { count: 0 },
  removeOnFail: { age: WEEK_IN_SECONDS },
});
worker.on('failed', (job, error) => console.error(`Job ${job?.id} failed. ${error.message}`));
worker.on('error', (error) => console.error(error.message));

// Takes no new job, and finishes those that it has begun. The same signal again ends it at once.
await new Promise((resolve) => process.once('SIGTERM', resolve).once('SIGINT', resolve));
await worker.close();
await queue.close();
connection.disconnect();
