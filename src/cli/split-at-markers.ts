import { FileError } from '../discovery/file-error.ts';
import { BEGIN, END, findMarkers, FORMAT } from '../discovery/wiring-markers.ts';

/** What a wiring file has besides its generated part. It stays bytes, since it may not be UTF-8. */
export interface Surroundings {
  before: Buffer;
  after: Buffer;
  lineEnd: string;
}

/** Takes the generated part out of a file. Throws if that could lose what a person wrote. */
export function splitAtMarkers(bytes: Buffer, file: string): Surroundings {
  const lineEnd = bytes.includes('\r\n') ? '\r\n' : '\n';
  if (!bytes.toString().trim()) {
    return { before: Buffer.alloc(0), after: Buffer.from(lineEnd), lineEnd };
  }

  const [begin, end, ...more] = findMarkers(bytes);
  if (!begin?.format || !end || end.format || more.length) {
    const advice = `Choose another file, or put the lines "${BEGIN}" and "${END}" where the wiring belongs.`;
    throw new FileError(file, `it has text, but not one pair of markers. ${advice}`);
  }
  if (begin.format > FORMAT) {
    throw new FileError(file, `it has format ${begin.format}, and needs a newer hookwright.`);
  }
  return {
    before: bytes.subarray(0, begin.offset),
    after: bytes.subarray(end.offset + END.length),
    lineEnd,
  };
}

/** The whole file, with these lines between its markers. */
export function joinAtMarkers({ before, after, lineEnd }: Surroundings, lines: string[]): Buffer {
  return Buffer.concat([before, Buffer.from([BEGIN, ...lines, END].join(lineEnd)), after]);
}
