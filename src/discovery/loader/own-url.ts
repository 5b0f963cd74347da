import { createRequire } from 'node:module';

/** The URL of one of this package's own files. The programs that it starts lie beside that file. */
export const OWN_URL = import.meta.url;

/** A `require` that finds this package's peers. */
export const ownRequire = createRequire(OWN_URL);

export function isOwnFile(url: string): boolean {
  return url.startsWith(new URL('.', OWN_URL).href);
}
