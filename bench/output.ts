export function progress(text: string): void {
  process.stderr.write(`… ${text}\n`);
}

/** The median of repeated measurements, and half the distance from the lowest to the highest. */
export function figure(measurements: number[]): string {
  const sorted = measurements.toSorted((a, b) => a - b);
  const median = sorted[sorted.length >> 1]!;
  // About three significant digits, which is more than the timings have.
  const digits = median >= 100 ? 0 : median >= 10 ? 1 : 2;
  const format = (value: number): string =>
    value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });
  if (sorted.length === 1) return format(median);
  return `${format(median)} ± ${format((sorted.at(-1)! - sorted[0]!) / 2)}`;
}

/** Each measurement is divided by the one taken beside it, when the machine was equally busy. */
export function ratio(dividends: number[], divisors: number[]): string {
  return figure(dividends.map((dividend, index) => dividend / divisors[index]!));
}

/** Prints a Markdown table whose first row is its head. */
export function printTable(title: string, [head = [], ...rows]: string[][]): void {
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => row[i]!.length)));
  const rule = widths.map((width, i) => (i ? ':' : '-').padStart(width, '-'));
  console.log(`\n### ${title}\n`);
  for (const row of [head, rule, ...rows]) {
    const cells = row.map((cell, i) => (i ? cell.padStart(widths[i]!) : cell.padEnd(widths[i]!)));
    console.log(`| ${cells.join(' | ')} |`);
  }
}
