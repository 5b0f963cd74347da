import { FileError } from '../discovery/file-error.ts';
import { BEGIN, END, findMarkers, FORMAT } from '../discovery/wiring-markers.ts';

/**
 * A wiring file with these lines between its markers. The rest stays bytes, since it may not be
 * UTF-8. Throws if that could lose what a person wrote.
 */
export function putBetweenMarkers(lines: string[], bytes: Buffer, file: string): Buffer {
  const lineEnd = bytes.includes('\r\n') ? '\r\n' : '\n';
  const wiring = Buffer.from([BEGIN, ...lines, END].join(lineEnd));
  if (!bytes.toString().trim()) return Buffer.concat([wiring, Buffer.from(lineEnd)]);

  const [begin, end, ...more] = findMarkers(bytes);
  if (!begin?.format || !end || end.format || more.length) {
    const advice = `Choose another file, or put the lines "${BEGIN}" and "${END}" where the wiring belongs.`;
    throw new FileError(file, `it has text, but not one pair of markers. ${advice}`);
  }
  if (begin.format > FORMAT) {
    throw new FileError(file, `it has format ${begin.format}, and needs a newer hookwright.`);
  }
  const after = bytes.subarray(end.offset + END.length);
  return Buffer.concat([bytes.subarray(0, begin.offset), wiring, after]);
}
