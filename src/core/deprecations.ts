import { show } from '../validation/messages.ts';

/** The arguments that follow `args` in `applyFiltersDeprecated`. */
export type Deprecation = [version: string, replacement?: string, message?: string];

/** A pattern covers names without end, so the texts are forgotten now and then. */
const MAX_REMEMBERED = 10_000;

export function describeDeprecation(hook: string, deprecation: Deprecation): string {
  const [version, replacement, message] = deprecation;
  const sentences = [
    `${show(hook)} is deprecated since version ${version}.`,
    replacement && `Use ${show(replacement)} instead.`,
    message,
  ];
  return sentences.filter(Boolean).join(' ');
}

/** The default `onDeprecated`, which prints each distinct text once. */
export function createWarner(): (text: string) => void {
  const printed = new Set<string>();
  return (text) => {
    if (printed.has(text)) return;
    if (printed.size === MAX_REMEMBERED) printed.clear();
    printed.add(text);
    console.warn(text);
  };
}
