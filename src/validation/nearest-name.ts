/** The candidate that takes the fewest edits to reach, unless that is more than `maxEdits`. */
export function nearestName(
  name: string,
  candidates: Iterable<string>,
  maxEdits: number,
): string | undefined {
  let nearest: string | undefined;
  let fewestEdits = Infinity;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > maxEdits) continue;
    const edits = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < fewestEdits) [nearest, fewestEdits] = [candidate, edits];
  }
  return fewestEdits <= maxEdits ? nearest : undefined;
}

/** How many characters must be inserted, deleted or changed to turn one text into the other. */
function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(above[j + 1]! + 1, row[j]! + 1, above[j]! + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length]!;
}
