/** What stands between the braces of a declaration in generated wiring. */
const PROPERTIES = /(?<=^ {4}\{ )kind: .*(?= \},$)/gm;

/**
 * Whether two wiring files say the same. Releases differ in the order of a declaration's
 * properties, and an upgrade alone must not make a file stale.
 */
export function isSameWiring(a: Buffer, b: Buffer): boolean {
  return withSortedProperties(a) === withSortedProperties(b);
}

function withSortedProperties(bytes: Buffer): string {
  // Latin-1 keeps every byte apart, whatever the real encoding.
  return bytes.toString('latin1').replace(PROPERTIES, (properties) =>
    properties
      .split(/, (?=\w+: )/)
      .sort()
      .join(', '),
  );
}
