// The program that `scanInChild` starts.
import { once } from 'node:events';
import { basename } from 'node:path';
import { FileError, messageOf, toFileError } from '../discovery/file-error.ts';
import { isTypeScript, needsCompiling } from '../discovery/file-kinds.ts';
import { findSubscribers, type FoundSubscriber } from '../discovery/find-subscribers.ts';
import { loadModules, type LoadedModule } from '../discovery/load-modules.ts';
import { ownRequire } from '../discovery/loader/own-url.ts';
import { isString, propertyOf } from '../validation/values.ts';
import { toClassName } from './class-name.ts';
import { findHooks } from './docs/find-hooks.ts';
import type { ScanReport, ScanRequest, SubscriberInfo } from './scan-in-child.ts';

function send(report: ScanReport): void {
  process.send!({ hookwright: report });
}

function assertRequirable(file: string): void {
  try {
    ownRequire(file);
  } catch (error) {
    if (propertyOf(error, 'code') !== 'ERR_REQUIRE_ASYNC_MODULE') throw toFileError(file, error);
    throw new FileError(
      file,
      'it uses top-level await, or imports a module that does. Remove that, or leave out --lazy.',
    );
  }
}

/** In TypeScript, tsc takes an assignment to `module.exports` for no export at all. */
function hasTypes({ file, text }: LoadedModule): boolean {
  return isTypeScript(file) && !/\bmodule\.exports\b|\bexports\.\w+\s*=/.test(text);
}

function toInfo({ Class, ...found }: FoundSubscriber, typedFiles: Set<string>): SubscriberInfo {
  const ownName = isString(Class.name) ? Class.name : '';
  const isNamed = !['', 'default'].includes(ownName);
  const { file, exportName = 'default' } = found;
  const fallback = exportName === 'default' ? basename(file).split('.')[0]! : exportName;
  const className = isNamed ? ownName : toClassName(fallback);
  return { ...found, ownName, className, hasTypes: typedFiles.has(file) };
}

async function describeSubscribers(modules: LoadedModule[]): Promise<SubscriberInfo[]> {
  const found = await findSubscribers(modules, 'move it out of the folder');
  for (const { file } of found) if (isLazy && !needsCompiling(file)) assertRequirable(file);
  const typedFiles = new Set(modules.filter(hasTypes).map(({ file }) => file));
  return found.map((each) => toInfo(each, typedFiles));
}

// A parent that is killed outright cannot stop this process.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
const [{ find, path, isLazy }] = (await once(process, 'message')) as [ScanRequest];
// Otherwise the listener above would keep a module that awaits nothing real waiting for ever.
process.channel!.unref();

try {
  const modules = await loadModules(path, {}, (file) => send({ type: 'loading', file }));
  const found = await (find === 'hooks' ? findHooks(path) : describeSubscribers(modules));
  send({ type: 'done', found });
} catch (error) {
  send({ type: 'failed', message: messageOf(error) });
}
