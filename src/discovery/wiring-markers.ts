/** The version of what stands between the markers. Every later release must still read this one. */
export const FORMAT = 1;

export const BEGIN = `// hookwright:begin format ${FORMAT}`;
export const END = '// hookwright:end';

const MARKER = /\/\/(?<=^\uFEFF?[ \t]*\/\/) hookwright:(?:begin format (\d+)|end)(?=[ \t]*$)/gm;

/** The lines that fence generated wiring in. Only one that begins it has a format. */
export function findMarkers(text: string): { index: number; format: number | undefined }[] {
  return Array.from(text.matchAll(MARKER), ({ index, 1: format }) => ({
    index,
    format: format ? Number(format) : undefined,
  }));
}
