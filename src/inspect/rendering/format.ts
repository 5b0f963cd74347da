import { escapeInvisible } from '../recording/escape.ts';

/** A name as it is, or in quotes if it could otherwise look like another. */
export function unmistakable(name: string): string {
  const isPlain = !/^[ "]| $| {2}/.test(name) && escapeInvisible(name) === name;
  return isPlain ? name : escapeInvisible(JSON.stringify(name));
}

/** `1,200`. */
export function number(amount: number): string {
  return amount.toLocaleString('en-US');
}

/** `1 run`, `1,200 runs`. */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${number(amount)} ${amount === 1 ? noun : plural}`;
}

/** Milliseconds in the unit that suits them. */
export function duration(ms: number): string {
  if (ms < 1) return `${Math.round(ms * 1000)} µs`;
  return ms < 1000 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`;
}
