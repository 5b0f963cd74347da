import { assertValid } from '../validation/assertions.ts';
import { LOCATION, type Rule } from '../validation/rules.ts';
import { isInside, normalizePath, rootOf, withTrailingSlash } from './paths.ts';

export const FOLDER: Rule = {
  test: (dir) => LOCATION.test(dir) && rootOf(normalizePath(String(dir))) !== '',
  expected: 'an absolute path or a file: URL',
};

/** The folder that holds the plugins' files. */
export class PluginFolder {
  readonly #dir: string;

  constructor(dir: string | URL) {
    this.#dir = withTrailingSlash(normalizePath(dir));
  }

  /** The file's path from the folder. Outside it, its whole path. */
  basenameOf(file: string | URL): string {
    const path = this.resolve(file);
    return isInside(path, this.#dir) ? path.slice(this.#dir.length) : path.replace(/^\/+/, '');
  }

  resolve(file: string | URL): string {
    assertValid('file', file, LOCATION, { name: 'Plugins' });
    const path = normalizePath(file);
    return rootOf(path) ? path : normalizePath(this.#dir + path);
  }
}
