import { Queue } from 'bullmq';
import { EventManager, PluginAPI } from 'hookwright';
import type { Redis } from 'ioredis';
import { forwardTo } from './forward.ts';
import { hooks, type AppHooks } from './hooks.ts';
import { Receipts, Warehouse } from './subscribers.ts';

/** The web process and the workers start alike. They differ only in the actions that they fire. */
export function createApp(connection: Redis): { api: PluginAPI<AppHooks>; queue: Queue } {
  const queue = new Queue('hookwright-example', { connection });
  queue.on('error', (error) => console.error(error.message));

  const api = new PluginAPI({
    hooks,
    strict: true,
    onError: (error, { name, hook }) =>
      console.error(`${name} failed on ${hook}. ${String(error)}`),
  });
  api.addAction('order_placed', forwardTo(queue, 'fulfil_order'), { acceptedArgs: Infinity });

  const eventManager = new EventManager(api);
  eventManager.addSubscriber(Receipts);
  eventManager.addSubscriber(Warehouse);
  return { api, queue };
}
