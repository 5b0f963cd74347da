const CONTROLS: Record<string, string> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** A character that is spelt as a number must not become markup. */
const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#039;' };

/** Reads the backslash escapes of C, as WordPress does in an attribute's value. */
export function unescape(value: string): string {
  if (!value.includes('\\')) return value;
  return value.replace(
    /((?:\\x[\da-fA-F]{1,2}|\\[0-7]{1,3})+)|\\(.)/gs,
    (_, numbers: string | undefined, character: string) =>
      numbers ? decodeBytes(numbers) : (CONTROLS[character] ?? character),
  );
}

/** Each number is one byte of UTF-8, in hexadecimal or in octal. */
function decodeBytes(numbers: string): string {
  const bytes = Uint8Array.from(numbers.split('\\').slice(1), (digits) =>
    digits.startsWith('x') ? parseInt(digits.slice(1), 16) : parseInt(digits, 8),
  );
  return new TextDecoder().decode(bytes).replace(/[<>"']/g, (character) => ENTITIES[character]!);
}
