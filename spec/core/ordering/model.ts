// The rules of `before` and `after`, stated by brute force.

export interface Entry {
  readonly label: number;
  readonly priority: number;
  readonly id: string | undefined;
  readonly plugin: string | undefined;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export function isFixed({ before, after }: Entry) {
  return before.length === 0 && after.length === 0;
}

/** Whether a constraint of either one has `first` run before `second`. */
export function mustPrecede(first: Entry, second: Entry) {
  const matches = (names: readonly string[], { id, plugin }: Entry) =>
    names.some((name) => name === id || name === plugin);
  return first !== second && (matches(first.before, second) || matches(second.after, first));
}

/** Whether all constraints hold in `order`, and the fixed callbacks are in WordPress's order. */
export function isValid(order: readonly Entry[], wordPressOrder: readonly Entry[]) {
  const fixed = wordPressOrder.filter(isFixed);
  return (
    order.filter(isFixed).every((entry, index) => entry === fixed[index]) &&
    order.every((entry, index) => !order.slice(index).some((later) => mustPrecede(later, entry)))
  );
}

/** Tries every order, but gives up on one as soon as its beginning is wrong. */
export function isPossible(wordPressOrder: readonly Entry[], start: Entry[] = []): boolean {
  const rest = wordPressOrder.filter((entry) => !start.includes(entry));
  const mayComeNext = (entry: Entry) =>
    isValid([...start, entry], wordPressOrder) && !rest.some((other) => mustPrecede(other, entry));
  return (
    rest.length === 0 ||
    rest.some((entry) => mayComeNext(entry) && isPossible(wordPressOrder, [...start, entry]))
  );
}
