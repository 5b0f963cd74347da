// The other end of `survey`.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FileError } from '../discovery/file-error.ts';
import { importModule } from '../discovery/import-module.ts';
import { scan, type Found } from '../discovery/scan.ts';
import { isTypeScript } from '../discovery/typescript.ts';
import { toClassName } from './class-name.ts';
import type { Surveyed, SurveyMessage, SurveyRequest } from './survey.ts';

function send(message: SurveyMessage): void {
  process.send!(message);
}

function checkRequirable(file: string): void {
  try {
    createRequire(file)(file);
  } catch (error) {
    const isAsync = (error as NodeJS.ErrnoException).code === 'ERR_REQUIRE_ASYNC_MODULE';
    throw new FileError(
      file,
      isAsync ? 'it uses top-level await, which --lazy cannot load.' : error,
    );
  }
}

function toSurveyed({ Class, ...found }: Found): Surveyed {
  const ownName = typeof Class.name === 'string' ? Class.name : '';
  const isNamed = !['', 'default'].includes(ownName);
  const fallback =
    found.exportName && found.exportName !== 'default'
      ? found.exportName
      : basename(found.file).split('.')[0]!;
  return { ...found, ownName, className: isNamed ? ownName : toClassName(fallback) };
}

const [{ folder, isLazy }] = (await once(process, 'message')) as [SurveyRequest];
try {
  const found = await scan(folder, {
    import(url) {
      send({ loading: fileURLToPath(url) });
      return importModule(url);
    },
  });
  for (const { file } of found) if (isLazy && !isTypeScript(file)) checkRequirable(file);
  send({ subscribers: found.map(toSurveyed) });
} catch (error) {
  send({ error: (error as Error).message });
}
