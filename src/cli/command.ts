/** One of the commands after `hookwright`. Each takes one operand, and flags. */
export interface Command<Flags = object> {
  usage: string;
  purpose: string;
  flags: Record<string, { type: 'string' | 'boolean' }>;
  /** Returns what to print. An error's message is printed as one line, and the exit code is 1. */
  run(operand: string, flags: Partial<Flags>): Promise<string>;
}
