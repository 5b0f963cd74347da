export function isTypeScript(path: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(path);
}

/** What a TypeScript file is called once compiled, which is how other files import it. */
export function compiledName(path: string): string {
  return path.replace(/\.([cm]?)tsx?$/, '.$1js');
}
