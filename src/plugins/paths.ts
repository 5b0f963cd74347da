import { assertValid } from '../validation/assertions.ts';
import { LOCATION, type Rule } from '../validation/rules.ts';

export const FOLDER: Rule = {
  test: (dir) => LOCATION.test(dir) && /^(file:|([a-z]:)?[/\\])/i.test(String(dir)),
  expected: 'an absolute path or a file: URL',
};

/**
 * The file's whole path, with single forward slashes, no `.` or `..`, and an upper-case drive
 * letter. A relative one is taken from `dir`. Unlike `node:path`, `URL` is in every runtime.
 */
export function resolveFile(file: string | URL, dir: string | URL): string {
  assertValid('file', file, LOCATION, { name: 'Plugins' });
  const { host, pathname } = new URL(toFileURL(file), withTrailingSlash(toFileURL(dir)));
  const path = decodeURIComponent(pathname).replace(/\/+(?=\/)|(?<=[^:])\/$/g, '');
  if (host) return `//${host}${path}`;
  return path.replace(/^\/[a-z]:\//i, (drive) => drive.slice(1).toUpperCase());
}

/** The file's path from `dir`. Outside it, its whole path. */
export function basenameOf(file: string | URL, dir: string | URL): string {
  const path = resolveFile(file, dir);
  const folder = withTrailingSlash(resolveFile('.', dir));
  // Case counts, except on a Windows drive.
  const fold = (text: string): string => (folder.startsWith('/') ? text : text.toLowerCase());
  return fold(path).startsWith(fold(folder)) ? path.slice(folder.length) : path.replace(/^\/+/, '');
}

/** All up to and including the last slash. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

export function withTrailingSlash(path: string): string {
  return path.endsWith('/') ? path : `${path}/`;
}

export function encodePath(path: string): string {
  return encodeURI(path).replace(/[?#]/g, encodeURIComponent);
}

function toFileURL(file: string | URL): string {
  if (/^file:/i.test(String(file))) return String(file).replace(/[?#].*/, '');
  return `file:${encodePath(String(file).replace(/(?<=[^/\\])[/\\]+|\\/g, '/'))}`;
}
