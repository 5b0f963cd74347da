import { Redis } from 'ioredis';

export const QUEUE_NAME = 'hookwright-example';

/** Connects to Redis, or says how to get it and ends the process. */
export async function connect(
  url = process.env.REDIS_URL ?? 'redis://127.0.0.1:6379',
): Promise<Redis> {
  // BullMQ's workers demand that a command waits for as long as a reconnection takes.
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null });
  const ignore = (): void => {};
  try {
    await redis.on('error', ignore).connect();
    return redis.off('error', ignore);
  } catch {
    console.error(
      `No Redis answers at ${url}. Install it (apt install redis-server, or brew install redis)\n` +
        'and start it with redis-server, or set REDIS_URL.',
    );
    process.exit(1);
  }
}
