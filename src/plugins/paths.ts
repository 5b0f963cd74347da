/**
 * A path or a `file:` URL in one spelling: forward slashes, none doubled or trailing, no `.` or
 * `..` that can be resolved, and an upper-case drive letter.
 */
export function normalizePath(file: string | URL): string {
  const path = (
    /^file:/i.test(String(file)) ? fromFileURL(new URL(file)) : String(file)
  ).replaceAll('\\', '/');
  const root = rootOf(path);
  const segments: string[] = [];
  for (const segment of path.slice(root.length).split('/')) {
    if (segment === '..' && (root || (segments.at(-1) ?? '..') !== '..')) segments.pop();
    else if (segment && segment !== '.') segments.push(segment);
  }
  return root.toUpperCase() + segments.join('/');
}

/** `/`, `C:/`, the `//` of a network share, or nothing for a relative path. */
export function rootOf(path: string): string {
  return /^([a-z]:\/|\/\/(?!\/)|\/)?/i.exec(path)![0];
}

/** All up to and including the last slash. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

/** Case counts, except on a Windows drive. `folder` ends in a slash. */
export function isInside(path: string, folder: string): boolean {
  const isOnDrive = rootOf(folder).includes(':');
  return isOnDrive ? path.toLowerCase().startsWith(folder.toLowerCase()) : path.startsWith(folder);
}

export function withTrailingSlash(path: string): string {
  return path.endsWith('/') ? path : `${path}/`;
}

function fromFileURL({ host, pathname }: URL): string {
  const path = decodeURIComponent(pathname);
  return host ? `//${host}${path}` : path.replace(/^\/(?=[a-z]:\/)/i, '');
}
