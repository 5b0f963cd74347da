/** `1 run`, `1,200 runs`. */
export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en-US')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Milliseconds in the unit that suits them. */
export function duration(ms: number): string {
  if (ms < 1) return `${Math.round(ms * 1000)} µs`;
  return ms < 1000 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`;
}

/** What a filter did whose result looks like its input. A preview may miss a change in an object. */
export function noChange({ isSameObject }: { isSameObject: boolean }): string {
  return isSameObject ? 'returned the same object' : 'left the value as it was';
}
