import { readFileSync } from 'node:fs';
import { FileError } from './file-error.ts';

/** The bytes of a source file. Refuses UTF-16, which neither Node nor esbuild can read. */
export function readSource(file: string): Buffer {
  const bytes = readFileSync(file);
  // UTF-16 starts with a byte order mark, or with an ASCII character of which one byte is zero.
  if (/^(fffe|feff|00|..00)/.test(bytes.toString('hex', 0, 2))) {
    throw new FileError(file, 'it is saved as UTF-16. Save it as UTF-8.');
  }
  return bytes;
}

/** The text of a source file. Unlike `toString`, a decoder drops the byte order mark. */
export function readText(file: string): string {
  return new TextDecoder().decode(readSource(file));
}
