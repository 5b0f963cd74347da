/** A value as JavaScript source: a string, a number, a boolean, or a flat object of those. */
export function literal(value: unknown): string {
  if (typeof value === 'string') {
    // JSON's escapes, in single quotes, and with nothing left that could end a `<script>`.
    const text = JSON.stringify(value).slice(1, -1);
    return `'${text
      .replaceAll('\\"', '"')
      .replaceAll("'", "\\'")
      .replace(/[<\u2028\u2029]/g, toEscape)}'`;
  }
  if (typeof value !== 'object' || value === null) return String(value);
  const given = Object.entries(value).filter(([, each]) => each !== undefined);
  return `{ ${given.map(([key, each]) => `${key}: ${literal(each)}`).join(', ')} }`;
}

function toEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** A name as an identifier: what cannot be in one is dropped. */
export function identifier(name: string, fallback: string): string {
  return name.replace(/[^\p{ID_Continue}$]/gu, '').replace(/^[^\p{ID_Start}$_]+/u, '') || fallback;
}
