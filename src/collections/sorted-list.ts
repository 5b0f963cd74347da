/** Longer chunks are split, so that an insertion never shifts more than this many items. */
const MAX_CHUNK_LENGTH = 256;

/** Shared by all new lists. The first `add` replaces it. */
const NO_CHUNKS: never[] = [];

/** True for an item and for all that follow it, and false for all before it. */
type Boundary<Item> = (item: Item) => boolean;

/** A list that stays sorted, with binary search. No two of its items may compare as equal. */
export class SortedList<Item> {
  size = 0;
  /** Consecutive parts of the list. None is empty. */
  #chunks: Item[][] = NO_CHUNKS;
  readonly #compare: (a: Item, b: Item) => number;

  constructor(compare: (a: Item, b: Item) => number) {
    this.#compare = compare;
  }

  get first(): Item | undefined {
    return this.#chunks[0]?.[0];
  }

  get last(): Item | undefined {
    return this.#chunks.at(-1)?.at(-1);
  }

  add(item: Item): void {
    if (this.size++ === 0) {
      const first = [item];
      this.#chunks = [first];
      return;
    }
    let chunkIndex = this.#chunks.length - 1;
    let chunk = this.#chunks[chunkIndex]!;
    if (this.#compare(chunk[chunk.length - 1]!, item) < 0) {
      chunk.push(item);
    } else {
      const isAfter: Boundary<Item> = (other) => this.#compare(other, item) > 0;
      chunkIndex = this.#chunkIndexOf(isAfter);
      chunk = this.#chunks[chunkIndex]!;
      chunk.splice(search(chunk, isAfter), 0, item);
    }
    if (chunk.length > MAX_CHUNK_LENGTH) {
      this.#chunks.splice(chunkIndex + 1, 0, chunk.splice(MAX_CHUNK_LENGTH / 2));
    }
  }

  /** Removes an item, which must be in the list. */
  delete(item: Item): void {
    const isReached: Boundary<Item> = (other) => this.#compare(other, item) >= 0;
    const chunkIndex = this.#chunkIndexOf(isReached);
    const chunk = this.#chunks[chunkIndex]!;
    chunk.splice(search(chunk, isReached), 1);
    if (chunk.length === 0) this.#chunks.splice(chunkIndex, 1);
    this.size--;
  }

  /** The first item that is past the boundary. */
  find(isPast: Boundary<Item>): Item | undefined {
    const chunk = this.#chunks[this.#chunkIndexOf(isPast)];
    return chunk?.[search(chunk, isPast)];
  }

  /** The items that are past the first boundary, and not past the second. */
  between(isPastStart: Boundary<Item>, isPastEnd: Boundary<Item>): Item[] {
    const items: Item[] = [];
    const chunks = this.#chunks.slice(
      this.#chunkIndexOf(isPastStart),
      this.#chunkIndexOf(isPastEnd) + 1,
    );
    for (const chunk of chunks)
      items.push(...chunk.slice(search(chunk, isPastStart), search(chunk, isPastEnd)));
    return items;
  }

  some(test: (item: Item) => boolean): boolean {
    return this.#chunks.some((chunk) => chunk.some(test));
  }

  toArray(): Item[] {
    // `flat` takes many times as long, which shows in the first run of every hook.
    return this.#chunks.length === 1 ? this.#chunks[0]!.slice() : this.#chunks.flat();
  }

  #chunkIndexOf(isPast: Boundary<Item>): number {
    return search(this.#chunks, (chunk) => isPast(chunk[chunk.length - 1]!));
  }
}

/** The index of the first item that is past the boundary, or the length. */
function search<Item>(items: readonly Item[], isPast: Boundary<Item>): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A comparison for sorting. Unlike `a - b`, it finds `Infinity` equal to itself. */
export function compare<Value extends number | string>(a: Value, b: Value): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}
