export function progress(text: string): void {
  process.stderr.write(`… ${text}\n`);
}

/** Three significant digits, which is more than the timings have. */
export function figure(value: number): string {
  if (Number.isNaN(value)) return '';
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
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
