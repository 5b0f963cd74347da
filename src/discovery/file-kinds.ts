/** Whether a file holds code that can run. `a.d.ts` and `a.d.css.ts` only declare types. */
export function isModule(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/.test(path) && !/\.d\.([cm]?ts|[^./\\]+\.ts)$/.test(path);
}

export function isTypeScript(path: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(path);
}

/** Whether a file is TypeScript or JSX. */
export function needsCompiling(path: string): boolean {
  return isTypeScript(path) || path.endsWith('.jsx');
}

/** What a file is called once compiled, which is how other files import it. */
export function compiledName(path: string): string {
  return path.replace(/\.([cm]?)[jt]sx?$/, '.$1js');
}

/** Whether a file belongs to an installed package. */
export function isInstalled(path: string): boolean {
  return /[/\\]node_modules[/\\]/.test(path);
}
