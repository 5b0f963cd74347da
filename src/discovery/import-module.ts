import nodeModule from 'node:module';
import * as hooks from './typescript-hooks.ts';
import { isTypeScript } from './typescript.ts';

/** bun and deno load TypeScript themselves. */
let loadsTypeScript = 'bun' in process.versions || 'deno' in process.versions;

/** A plain `import()`, so a module that the application also imports stays one module. */
export function importModule(url: string): Promise<object> {
  if (isTypeScript(url) && !loadsTypeScript) {
    const { registerHooks } = nodeModule as { registerHooks?: (hooks: object) => void };
    if (registerHooks) registerHooks(hooks);
    else nodeModule.register('./typescript-hooks.js', import.meta.url);
    loadsTypeScript = true;
  }
  return import(url);
}
