import nodeModule from 'node:module';
import { dirname, extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../file-error.ts';
import { needsCompiling } from '../file-kinds.ts';
import { packageTypeOf } from '../package-type.ts';
import { REQUIRE_FACTORY } from './compile.ts';
import { createCompilingRequire } from './create-require.ts';
import { OWN_URL, ownRequire } from './own-url.ts';
import * as hooks from './typescript-hooks.ts';

/** Node 20 lacks `registerHooks`, and so do its types. */
type WithRegisterHooks = typeof nodeModule & { registerHooks(hooks: object): void };

/** bun and deno compile by themselves. */
const isCompiledByRuntime = 'bun' in process.versions || 'deno' in process.versions;
let canCompile = isCompiledByRuntime;

/** Loads a module as the application would, so that one that both load stays one module. */
export async function importModule(url: string): Promise<object> {
  const file = fileURLToPath(url);
  if (!hasRequireHook(file)) return import(url);
  const exports: object = ownRequire(file);
  return { ...exports, default: exports };
}

/** Whether the file is CommonJS, and a tool such as ts-node or `tsx/cjs` compiles it for `require`. */
function hasRequireHook(file: string): boolean {
  if (isCompiledByRuntime || !needsCompiling(file) || file.endsWith('.mts')) return false;
  if (file.endsWith('.cts')) return '.ts' in ownRequire.extensions;
  return (
    extname(file) in ownRequire.extensions && packageTypeOf(dirname(file), 'commonjs') !== 'module'
  );
}

/** From now on, TypeScript and JSX files that `importModule` reaches are compiled. */
export function enableCompiling(): void {
  if (canCompile) return;
  Reflect.defineProperty(globalThis, Symbol.for(REQUIRE_FACTORY), {
    value: createCompilingRequire,
  });
  try {
    // `register` is deprecated in Node 26. In many earlier versions, `registerHooks` breaks the
    // loading of CommonJS packages.
    if (parseInt(process.versions.node) < 26) nodeModule.register('./typescript-hooks.js', OWN_URL);
    else (nodeModule as WithRegisterHooks).registerHooks(hooks);
  } catch (cause) {
    const advice =
      'Under a test runner such as Jest, give discover its import option. In a bundle, mark hookwright as external.';
    throw new Error(`discover cannot compile TypeScript here. ${advice} (${messageOf(cause)})`, {
      cause,
    });
  }
  canCompile = true;
}
