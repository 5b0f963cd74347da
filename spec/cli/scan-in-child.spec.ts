import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { expect } from 'chai';
import { Project } from '../support/project.ts';

const WAITS = 'await new Promise(() => setInterval(() => {}, 1000));';
const SPINS = 'for (;;);';

describe('the process that loads the modules', () => {
  const CASES = [
    ['SIGTERM', SPINS],
    ['SIGINT', SPINS],
    ['SIGHUP', SPINS],
    ['SIGKILL', WAITS],
  ] as const;
  for (const [signal, hang] of CASES) {
    it(`ends when the command gets ${signal}`, async () => {
      const project = new Project({ 'a.js': `console.error('loading'); ${hang}` });
      const command = spawn(process.execPath, [resolve('dist/cli.js'), 'list', project.folder]);
      await once(command.stderr, 'data');
      command.kill(signal);
      // Both processes hold the command's standard error, so it closes only when both have ended.
      const [, endingSignal] = await once(command, 'close');
      expect(endingSignal).to.equal(signal);
    });
  }
});
