import { propertyOf } from '../validation/values.ts';
import { FileError, messageOf, toFileError } from './file-error.ts';
import { needsCompiling } from './file-kinds.ts';

/** Names the file that failed to load, and adds advice where Node's message would be a puzzle. */
export function explainLoadError(file: string, cause: unknown): Error {
  const message = messageOf(cause);
  const advice = adviceFor(file, message, String(propertyOf(cause, 'code')));
  if (!advice) return toFileError(file, cause);
  return new FileError(file, `${message}. ${advice}`, { cause });
}

function adviceFor(file: string, message: string, code: string): string | undefined {
  // tsc accepts such an import in some cases.
  if (needsCompiling(file) && message.includes('does not provide an export named')) {
    return 'If that is a type, mark it with "type". If the module is CommonJS or JSON, import its default export.';
  }
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION' && !needsCompiling(file) && needsCompiling(message)) {
    return 'To have that compiled, install esbuild, and make this file TypeScript.';
  }
  if (code.startsWith('ERR_VM_DYNAMIC_IMPORT_CALLBACK_MISSING')) {
    return 'Under a test runner such as Jest, give discover its import option.';
  }
  return undefined;
}
