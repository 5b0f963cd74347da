import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { FileError } from '../discovery/file-error.ts';
import type { FoundSubscriber } from '../discovery/find-subscribers.ts';
import { OWN_URL } from '../discovery/loader/own-url.ts';
import { propertyOf } from '../validation/values.ts';
import type { Hook } from './docs/find-hooks.ts';

/** What is known of a subscriber outside the process that loaded it. */
export interface SubscriberInfo extends Omit<FoundSubscriber, 'Class'> {
  /** The class's own `name`, which may be empty or `default`. */
  ownName: string;
  /** What to call it. */
  className: string;
  /** Whether tsc can see its module's exports. */
  hasTypes: boolean;
}

export interface ScanRequest {
  /** By default, subscribers. */
  find?: 'hooks';
  /** The absolute path of a folder or a file. */
  path: string;
  /** Whether the subscribers' modules must load by `require`. */
  isLazy?: boolean | undefined;
}

/**
 * The child sends each as `{ hookwright: report }`, since a module may send messages of its own.
 */
export type ScanReport =
  | { type: 'loading'; file: string }
  | { type: 'failed'; message: string }
  | { type: 'done'; found: unknown[] };

const ENDING_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGTERM'] as const;

/**
 * Loads the modules in a process of its own, whose output goes to standard error. So whatever the
 * modules print, or leave running, cannot spoil the command's output or keep it from ending.
 */
export function scanInChild(request: ScanRequest & { find: 'hooks' }): Promise<Hook[]>;
export function scanInChild(request: ScanRequest): Promise<SubscriberInfo[]>;
export async function scanInChild(request: ScanRequest): Promise<unknown[]> {
  const child = fork(fileURLToPath(new URL('scan-process.js', OWN_URL)), {
    stdio: ['ignore', 2, 2, 'ipc'],
    // JSON has no `Infinity`.
    serialization: 'advanced',
  });

  // A module may ignore any other signal, or be too busy to handle it.
  const stopChild = (): boolean => child.kill('SIGKILL');
  for (const signal of ENDING_SIGNALS) {
    process.once(signal, stopChild).once(signal, () => process.kill(process.pid, signal));
  }
  try {
    return await new Promise((resolve, reject) => {
      let file = request.path;
      child.on('error', reject);
      child.on('close', () => {
        const advice = 'Look for process.exit(), an uncaught error or an await that never ends.';
        reject(new FileError(file, `the process ended while this was loading. ${advice}`));
      });
      child.on('message', (message) => {
        const report = propertyOf(message, 'hookwright') as ScanReport | undefined;
        if (report?.type === 'loading') file = report.file;
        if (report?.type === 'failed') reject(new Error(report.message));
        if (report?.type === 'done') resolve(report.found);
      });
      child.send(request);
    });
  } finally {
    stopChild();
  }
}
