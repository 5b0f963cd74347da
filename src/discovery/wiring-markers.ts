/** The version of what stands between the markers. Every later release must still read this one. */
export const FORMAT = 1;

export const BEGIN = `// hookwright:begin format ${FORMAT}`;
export const END = '// hookwright:end';

/** A marker has a line of its own. Only a byte order mark and indentation may come before it. */
const MARKER =
  /\/\/(?<=^(?:\xEF\xBB\xBF)?[ \t]*\/\/) hookwright:(?:begin format (\d+)|end)(?=[ \t]*$)/gm;

export interface Marker {
  /** In bytes. */
  offset: number;
  /** Only the marker that begins the wiring has one. */
  format: number | undefined;
}

/** The lines that fence generated wiring in, whatever the encoding of the text around them. */
export function findMarkers(bytes: Buffer): Marker[] {
  // Latin-1 has one character for each byte.
  return Array.from(bytes.toString('latin1').matchAll(MARKER), ({ index, 1: format }) => ({
    offset: index,
    format: format ? Number(format) : undefined,
  }));
}
