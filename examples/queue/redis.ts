import { Redis, ReplyError, type RedisOptions } from 'ioredis';

const DEFAULT_URL = process.env.REDIS_URL ?? 'redis://127.0.0.1:6379';

/** Connects a sender. Somebody waits for it, so its commands fail while Redis is down or stuck. */
export function connect(url = DEFAULT_URL): Promise<Redis> {
  return connectOrExit(url, {
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    commandTimeout: 3000,
  });
}

/** Connects a worker. BullMQ demands that its commands wait for as long as a reconnection takes. */
export function connectWorker(url = DEFAULT_URL): Promise<Redis> {
  return connectOrExit(url, { maxRetriesPerRequest: null });
}

// The URL may hold a password, so it is never printed.
async function connectOrExit(url: string, options: RedisOptions): Promise<Redis> {
  const redis = createClient(url, options);
  if (Number.isNaN(redis.options.db)) exit("REDIS_URL's path must be a database's number, as /0.");
  // connect() only says that the connection closed. The reason comes as an event.
  let cause: Error | undefined;
  const remember = (error: Error): void => {
    cause ??= error;
  };
  try {
    await redis.on('error', remember).connect();
  } catch (error) {
    remember(error as Error);
  }
  // If Redis refuses the URL's database, connect() still resolves, and would use database 0.
  if (cause) exit(explain(cause, redis.options));
  return redis.off('error', remember);
}

function createClient(url: string, options: RedisOptions): Redis {
  try {
    return new Redis(url, { ...options, lazyConnect: true });
  } catch {
    return exit('REDIS_URL is not a valid URL. Percent-encode any symbols in its password.');
  }
}

function explain(error: NodeJS.ErrnoException, { host, port }: RedisOptions): string {
  if (error instanceof ReplyError) {
    return `Redis at ${host}:${port} refused the connection: ${error.message}\nCheck REDIS_URL.`;
  }
  return (
    `No Redis answers at ${host}:${port} (${error.code ?? error.message}).\n` +
    'Install it (apt install redis-server, or brew install redis) and start it with redis-server,\n' +
    'or set REDIS_URL.'
  );
}

function exit(message: string): never {
  console.error(message);
  process.exit(1);
}
