import { escapeControls } from '../../declarations/literal.ts';
import type { Hook } from './find-hooks.ts';
import { writeSubscriber } from './subscriber.ts';

/** The first line, by which the command knows a page that it may overwrite. */
export const MARKER = '<!-- Written by hookwright docs. Edits to this file will be lost. -->';

/** What Markdown reads as markup: anywhere, at the start of a line, and in a bare link. */
const MARKUP = /[\\`*_~[\]|#$&<>]|^[-+=:]|(?<=^\d+)[.)]|:(?=\/\/)|(?<=www)\./gim;

/** The reference. `from` is the path by which its subscribers import the module's types. */
export function toMarkdown(hooks: Hook[], from: string): string {
  const sections = hooks.flatMap((hook) => {
    const subscriber = writeSubscriber(hook, from);
    const fence = backticksFor(subscriber).padEnd(3, '`');
    return [
      `## ${toCode(hook.name)}`,
      hook.description && toText(hook.description),
      `- ${factsOf(hook).join('\n- ')}`,
      `${fence}ts\n${subscriber}\n${fence}`,
    ];
  });
  return [MARKER, '# Hooks', ...sections].filter(Boolean).join('\n\n');
}

function factsOf({ name, kind, args, ...options }: Hook): string[] {
  const { deprecated, formerly = [], schema, until, timeout, parallel, critical } = options;
  const formerNames = [formerly].flat().map(toCode).join(', ');
  const argumentList = args?.map((text) => toCode(text.replace(/\n\s*/g, ' '))).join(', ');
  const isAwaited = kind === 'asyncFilter' || parallel || timeout;
  return [
    deprecated && `**Deprecated.** ${toText(deprecated.replace(/\s+/g, ' '))}`,
    formerNames && `Formerly ${formerNames}. A former name still works, with a warning.`,
    name.endsWith('*') && 'A pattern. Add callbacks to a whole name that begins like this.',
    kind === 'action' ? 'An action.' : 'A filter. A callback gets the value and returns it.',
    args && `Arguments: ${argumentList || 'none'}.`,
    kind === 'filter'
      ? 'A callback must not be async.'
      : `A callback may be async${isAwaited ? '' : ' if the host fires this with `doActionAsync`'}.`,
    schema && "A callback fails if the hook's schema refuses its result.",
    until && 'The run ends once the value is final, so a callback may not be called.',
    timeout && `A callback fails if it takes longer than ${timeout} ms.`,
    parallel && 'Callbacks of one priority start together.',
    critical && "Critical: a callback's failure ends the run, and reaches the code that fired it.",
  ].filter((fact): fact is string => !!fact);
}

function toText(text: string): string {
  const lines = text.split('\n').map((line) => escapeControls(line.replace(/\s+/g, ' ').trim()));
  return lines.join('\n').replace(MARKUP, '\\$&');
}

function toCode(text: string): string {
  const backticks = backticksFor(text);
  const padding = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return backticks + padding + escapeControls(text) + padding + backticks;
}

/** More backticks than the text has in a row, so that it cannot end the code that it stands in. */
function backticksFor(text: string): string {
  return '`'.repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
}
