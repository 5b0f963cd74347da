import { identifierName } from '../declarations/literal.ts';

/** `post-cache` as `PostCache`. It begins with no small letter, so it is never a reserved word. */
export function toClassName(text: string): string {
  const joined = text
    .normalize()
    .replace(/[\s._-]+(.)/gu, (_, letter: string) => letter.toUpperCase());
  return (identifierName(joined) || 'Subscriber').replace(/^./u, (letter) => letter.toUpperCase());
}
