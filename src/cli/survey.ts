import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Found } from '../discovery/scan.ts';

/** What is known of a subscriber outside the process that loaded it. */
export interface Surveyed extends Omit<Found, 'Class'> {
  /** The class's own `name`, which may be empty or `default`. */
  ownName: string;
  /** What to call it. */
  className: string;
}

export interface SurveyRequest {
  folder: string;
  /** Whether the subscribers' modules must load by `require`. */
  isLazy?: boolean | undefined;
}

export type SurveyMessage = { loading: string } | { error: string } | { subscribers: Surveyed[] };

/**
 * Scans a folder in a process of its own, whose output goes to standard error. So whatever the
 * modules print, or leave running, cannot spoil the command's output or keep it from ending.
 */
export function survey(request: SurveyRequest): Promise<Surveyed[]> {
  const child = fork(fileURLToPath(new URL('survey-process.js', import.meta.url)), {
    stdio: ['ignore', 2, 2, 'ipc'],
    // JSON has no `Infinity`.
    serialization: 'advanced',
  });
  let file = request.folder;

  return new Promise<Surveyed[]>((resolve, reject) => {
    child.on('error', reject);
    child.on('close', () =>
      reject(new Error(`${file}: the process ended while this was loading.`)),
    );
    child.on('message', (message: SurveyMessage) => {
      // A module may send messages of its own, such as "ready".
      const { loading, error, subscribers } = Object(message);
      if (loading) file = loading;
      if (error) reject(new Error(error));
      if (subscribers) resolve(subscribers);
    });
    child.send(request);
  }).finally(() => child.kill('SIGKILL'));
}
