import { show } from '../validation/messages.ts';

export type Deprecation = [version: string, replacement?: string, message?: string];

export function describeDeprecation(
  hook: string,
  [version, replacement, message]: Deprecation,
): string {
  const sentences = [
    `${show(hook)} is deprecated since version ${version}.`,
    replacement && `Use ${show(replacement)} instead.`,
    message,
  ];
  return sentences.filter(Boolean).join(' ');
}
