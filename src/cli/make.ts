import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { literal, propertyKey } from '../declarations/literal.ts';
import { toClassName } from './class-name.ts';
import type { Command } from './command.ts';
import { makeFolder } from './files.ts';

export const makeAction = createMake('Action', 'init', 'handle', ['handle(): void {}']);

export const makeFilter = createMake('Filter', 'the_content', 'filter', [
  'filter(value: string): string {',
  '  return value;',
  '}',
]);

function createMake(
  Kind: 'Action' | 'Filter',
  defaultHook: string,
  method: string,
  methodLines: string[],
): Command<{ hook: string; dir: string }> {
  return {
    usage: 'NAME [--hook HOOK] [--dir FOLDER]',
    purpose: `Writes a new ${Kind.toLowerCase()} subscriber, by default on ${defaultHook}.`,
    flags: { hook: { type: 'string' }, dir: { type: 'string' } },

    async run(name, { hook = defaultHook, dir = '.' }) {
      const Class = toClassName(name);
      const imports = [`${Kind}Map`, `${Kind}Subscriber`];
      if (!/^\p{L}[\p{L}\p{M}\p{N} _-]*$/u.test(name) || [...imports, 'Object'].includes(Class)) {
        throw new Error(
          `${literal(name)} cannot name the class. Give a name like PostCache or post-cache.`,
        );
      }
      if (!hook)
        throw new Error("--hook must not be empty. Give a hook's name, or leave the flag out.");

      const path = join(dir, `${Class}.ts`);
      if (existsSync(path)) throw new Error(`${path} already exists, and was left as it is.`);
      makeFolder(dir);
      const text = `import type { ${imports.join(', ')} } from 'hookwright';

export class ${Class} implements ${Kind}Subscriber<typeof ${Class}> {
  static get${Kind}s(): ${Kind}Map<${Class}> {
    return { ${propertyKey(hook)}: '${method}' };
  }

  ${methodLines.join('\n  ')}
}
`;
      writeFileSync(path, text, { flag: 'wx' });
      return `Wrote ${path}.`;
    },
  };
}
