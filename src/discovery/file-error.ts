/** An error that names the file, and the line if known, in which something is wrong. */
export class FileError extends Error {
  constructor(file: string, reason: unknown, line?: number) {
    const text = reason instanceof Error ? reason.message : String(reason);
    super(
      `${file}${line ? `:${line}` : ''}: ${text}`,
      reason instanceof Error ? { cause: reason } : {},
    );
  }
}

/** Does some work on a file, and sees to it that a failure names the file. */
export async function inFile<Result>(
  file: string,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof FileError ? error : new FileError(file, error);
  }
}
