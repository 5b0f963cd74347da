import { IGNORE_IMPORT } from './wiring.ts';

/** What stands between the braces of a declaration in generated wiring. */
const PROPERTIES = /(?<=^ {4}\{ )kind: .*(?= \},$)/gm;

/**
 * Whether two wiring files say the same. Releases differ in the order of a declaration's
 * properties and in a comment for tsc, and an upgrade alone must not make a file stale.
 */
export function isSameWiring(a: Buffer, b: Buffer): boolean {
  return normalize(a) === normalize(b);
}

function normalize(bytes: Buffer): string {
  // Latin-1 keeps every byte apart, whatever the real encoding.
  const lines = bytes.toString('latin1').split('\n');
  const text = lines.filter((line) => line.trimEnd() !== IGNORE_IMPORT).join('\n');
  return text.replace(PROPERTIES, (properties) =>
    properties
      .split(/, (?=\w+: )/)
      .sort()
      .join(', '),
  );
}
