import { BEGIN, END, findMarkers, FORMAT } from '../discovery/wiring-markers.ts';

/**
 * Finds the generated part of a wiring file. Returns a function that gives the file's text with
 * new lines in that part, and all else as it was. Throws if that could lose what a person wrote.
 */
export function splitAtMarkers(text: string, file: string): (lines: string[]) => string {
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const between = (before: string, after: string) => (lines: string[]) =>
    before + [BEGIN, ...lines, END].join(lineEnd) + after;
  if (!text.trim()) return between('', lineEnd);

  const [begin, end, ...more] = findMarkers(text);
  if (!begin?.format || !end || end.format || more.length) {
    throw new Error(`${file} has text, but not one pair of markers: "${BEGIN}" and then "${END}".`);
  }
  if (begin.format > FORMAT)
    throw new Error(`${file} has format ${begin.format}, and needs a newer hookwright.`);
  return between(text.slice(0, begin.index), text.slice(end.index + END.length));
}
