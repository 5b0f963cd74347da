import { MultiMap } from '../../collections/multi-map.ts';

/** Nobody types a longer name, and its variants would take much memory. */
const MAX_LENGTH = 200;

/**
 * For each name, a candidate that is one edit or one swap of letters away, if there is one. Two
 * such names are equal once at most one letter is taken from each, so only those that are get
 * compared.
 */
export function findNearMisses(names: string[], candidates: string[]): Map<string, string> {
  const byVariant = new MultiMap<string, string>();
  for (const name of withLengthNear(names, candidates)) {
    for (const variant of variantsOf(name)) byVariant.add(variant, name);
  }
  const found = new Map<string, string>();
  for (const candidate of withLengthNear(candidates, names)) {
    for (const variant of variantsOf(candidate)) {
      for (const name of byVariant.get(variant)) {
        if (!found.has(name) && isOneTypoApart(name, candidate)) found.set(name, candidate);
      }
    }
  }
  return found;
}

function withLengthNear(names: string[], others: string[]): string[] {
  const lengths = new Set(others.flatMap(({ length }) => [length - 1, length, length + 1]));
  return names.filter(({ length }) => length <= MAX_LENGTH && lengths.has(length));
}

/** The name itself, and the name without each of its letters in turn. */
function variantsOf(name: string): string[] {
  const variants = [name];
  for (let i = 0; i < name.length; i++) variants.push(name.slice(0, i) + name.slice(i + 1));
  return variants;
}

function isOneTypoApart(a: string, b: string): boolean {
  // Strip what the two share at both ends. What is left must be the typo itself.
  let [start, endA, endB] = [0, a.length, b.length];
  while (start < endA && a[start] === b[start]) start++;
  while (endA > start && endB > start && a[endA - 1] === b[endB - 1])
    [endA, endB] = [endA - 1, endB - 1];

  const [restA, restB] = [endA - start, endB - start];
  if (restA === 2 && restB === 2) return a[start] === b[start + 1] && a[start + 1] === b[start];
  return Math.max(restA, restB) === 1;
}
