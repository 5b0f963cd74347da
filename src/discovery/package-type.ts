import { propertyOf } from '../validation/values.ts';
import { FileError, messageOf } from './file-error.ts';
import { nearestFile } from './nearest-file.ts';
import { readText } from './read-source.ts';

/** The `type` in the nearest `package.json`, which may have none. With no such file: `fallback`. */
export function packageTypeOf(folder: string, fallback: 'module' | 'commonjs'): unknown {
  const file = nearestFile('package.json', folder);
  const text = file && readText(file);
  if (!text) return fallback;
  try {
    return propertyOf(JSON.parse(text), 'type');
  } catch (cause) {
    throw new FileError(file, `it is not valid JSON. ${messageOf(cause)}`, { cause });
  }
}
