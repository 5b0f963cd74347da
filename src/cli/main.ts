#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { escapeControls } from '../declarations/literal.ts';
import { messageOf } from '../discovery/file-error.ts';
import { ownRequire } from '../discovery/loader/own-url.ts';
import { propertyOf } from '../validation/values.ts';
import type { Command } from './command.ts';
import { docs } from './docs/docs.ts';
import { generate } from './generate.ts';
import { list } from './list.ts';
import { makeAction, makeFilter } from './make.ts';

const COMMANDS = new Map<string, Command>([
  ['list', list],
  ['generate', generate],
  ['docs', docs],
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
  return `Usage:\n${commands.join('')}  hookwright --help | --version\n\nlist, generate and docs run the modules that they read.`;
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
  if (values.version) return (ownRequire('../package.json') as { version: string }).version;
  if (!command) throw new Error('No command given. See hookwright --help.');

  const [, operand, ...extra] = positionals;
  if (!operand || extra.length) throw new Error(`Usage: hookwright ${name} ${command.usage}`);
  return command.run(operand, values);
}

function toOneLine(error: unknown): string {
  const message = messageOf(error);
  // After its first sentence, `parseArgs` goes on about `--`, which is rarely what was meant.
  if (propertyOf(error, 'code') === 'ERR_PARSE_ARGS_UNKNOWN_OPTION') {
    return `${message.split('. ')[0]}. See hookwright --help.`;
  }
  const lines = message.split('\n').map((line) => line.trim());
  return lines.filter(Boolean).join(' ');
}

try {
  console.log(await run(process.argv.slice(2)));
} catch (error) {
  console.error(`hookwright: ${escapeControls(toOneLine(error))}`);
  process.exitCode = 1;
}
