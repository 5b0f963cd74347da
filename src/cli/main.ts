#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import type { Command } from './command.ts';
import { generate } from './generate.ts';
import { list } from './list.ts';
import { makeAction, makeFilter } from './make.ts';

const COMMANDS = new Map<string, Command>([
  ['list', list],
  ['generate', generate],
  ['make-action', makeAction],
  ['make-filter', makeFilter],
]);

const GLOBAL_FLAGS = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

function help(): string {
  const commands = [...COMMANDS].map(
    ([name, { usage, purpose }]) => `  hookwright ${name} ${usage}\n      ${purpose}\n`,
  );
  return `Usage:\n${commands.join('')}  hookwright --help | --version\n\nlist and generate run the modules that they find.`;
}

function version(): string {
  return JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version;
}

/** Returns what to print. */
async function run(args: string[]): Promise<string> {
  const [name = ''] = args;
  const command = COMMANDS.get(name);
  if (!command && name && !name.startsWith('-'))
    throw new Error(`Unknown command "${name}". See hookwright --help.`);

  const options = { ...command?.flags, ...GLOBAL_FLAGS };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (values.help) return help();
  if (values.version) return version();
  if (!command) throw new Error('No command given. See hookwright --help.');

  const [, operand, ...extra] = positionals;
  if (!operand || extra.length) throw new Error(`Usage: hookwright ${name} ${command.usage}`);
  return command.run(operand, values);
}

try {
  console.log(await run(process.argv.slice(2)));
} catch (error) {
  const { message, code } = error as NodeJS.ErrnoException;
  // After its first sentence, `parseArgs` goes on about `--`, which is rarely what was meant.
  const text =
    code === 'ERR_PARSE_ARGS_UNKNOWN_OPTION'
      ? `${message.split('. ')[0]}. See hookwright --help.`
      : message;
  console.error(`hookwright: ${text.replace(/\s*\n\s*/g, ' ')}`);
  process.exitCode = 1;
}
