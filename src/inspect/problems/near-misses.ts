import { groupBy } from '../group-by.ts';

/** Finds, among many names, one that is a single edit or one swap of letters away from another. */
export class NearMisses {
  readonly #byLength: Map<number, string[]>;

  constructor(names: string[]) {
    this.#byLength = groupBy(names, ({ length }) => length);
  }

  find(name: string): string | undefined {
    for (const length of [name.length, name.length + 1, name.length - 1]) {
      const found = this.#byLength.get(length)?.find((other) => isOneSlipApart(name, other));
      if (found) return found;
    }
    return undefined;
  }
}

function isOneSlipApart(a: string, b: string): boolean {
  // Strip what the two share at both ends. What is left must be the slip itself.
  let [start, endA, endB] = [0, a.length, b.length];
  while (start < endA && a[start] === b[start]) start++;
  while (endA > start && endB > start && a[endA - 1] === b[endB - 1])
    [endA, endB] = [endA - 1, endB - 1];

  const [restA, restB] = [endA - start, endB - start];
  if (restA === 2 && restB === 2) return a[start] === b[start + 1] && a[start + 1] === b[start];
  return Math.max(restA, restB) === 1;
}
