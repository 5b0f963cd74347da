import nodeModule from 'node:module';
import { REQUIRE_FACTORY } from './compile.ts';
import { createCompilingRequire } from './create-require.ts';
import { OWN_URL } from './own-url.ts';
import * as hooks from './typescript-hooks.ts';

/** Node 20 lacks `registerHooks`, and so do its types. */
type WithRegisterHooks = typeof nodeModule & { registerHooks(hooks: object): void };

/** bun and deno compile by themselves. */
let canCompile = 'bun' in process.versions || 'deno' in process.versions;

/** A plain `import()`, so a module that the application also imports stays one module. */
export function importModule(url: string): Promise<object> {
  return import(url);
}

/** From now on, TypeScript and JSX files that `importModule` reaches are compiled. */
export function enableCompiling(): void {
  if (canCompile) return;
  Reflect.defineProperty(globalThis, Symbol.for(REQUIRE_FACTORY), {
    value: createCompilingRequire,
  });
  // `register` is deprecated in Node 26. In many earlier versions, `registerHooks` breaks the
  // loading of CommonJS packages.
  if (parseInt(process.versions.node) >= 26) (nodeModule as WithRegisterHooks).registerHooks(hooks);
  else nodeModule.register('./typescript-hooks.js', OWN_URL);
  canCompile = true;
}
