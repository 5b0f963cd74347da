import { Worker } from 'bullmq';
import { EventManager } from 'hookwright';
import { connectWorker, QUEUE_NAME } from './redis.ts';
import { Receipts, Warehouse } from './subscribers.ts';

// With no `onError`, a callback's error rejects the run, and so BullMQ tries the job again.
const eventManager = new EventManager();
eventManager.addSubscriber(Receipts);
eventManager.addSubscriber(Warehouse);

const worker = new Worker<unknown[]>(
  QUEUE_NAME,
  (job) => eventManager.api.doActionAsync(job.name, ...job.data),
  {
    connection: await connectWorker(),
    concurrency: 10,
    // A dead worker's jobs go to another once their locks run out. The default is 30 seconds.
    lockDuration: 5000,
    stalledInterval: 1000,
  },
);
worker.on('failed', (_job, error) => console.log(error.message));
// Without a listener, BullMQ prints the whole error, and that of a failed login holds the password.
worker.on('error', (error) => console.error(error.message));
