import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

/**
 * The URL of one of this package's own files. The programs that it starts lie beside that file.
 * In a user's CommonJS bundle, `import.meta` is empty.
 */
export const OWN_URL = import.meta.url ?? pathToFileURL(__filename).href;

/** A `require` that finds this package's peers. */
export const ownRequire = createRequire(OWN_URL);
