import nodeModule from 'node:module';
import * as hooks from './typescript-hooks.ts';
import { isTypeScript } from './typescript.ts';

/** bun and deno load TypeScript themselves, and Node does once the hooks are registered. */
let needsNoHooks = 'bun' in process.versions || 'deno' in process.versions;

/** A plain `import()`, so a module that the application also imports stays one module. */
export function importModule(url: string): Promise<object> {
  if (isTypeScript(url) && !needsNoHooks) {
    const { registerHooks } = nodeModule as { registerHooks?: (hooks: object) => void };
    if (registerHooks) registerHooks(hooks);
    else nodeModule.register('./typescript-hooks.js', import.meta.url);
    needsNoHooks = true;
  }
  return import(url);
}
