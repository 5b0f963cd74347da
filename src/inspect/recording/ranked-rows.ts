/** A row of totals. */
export interface Ranked {
  ownTime: number;
  calls: number;
  runs?: number;
}

/**
 * Rows by key, of which only the slowest are kept. Among equals, those that ran most are. So are
 * the rows in use, whose time is still to come.
 */
export class RankedRows<Row extends Ranked> {
  #rows = new Map<string, Row>();
  #hasDropped = false;
  #sizeToTrimAt: number;
  readonly #limit: number;
  readonly #keysInUse: () => (string | undefined)[];

  constructor(limit: number, keysInUse: () => (string | undefined)[]) {
    this.#limit = limit;
    this.#keysInUse = keysInUse;
    this.#sizeToTrimAt = 2 * limit;
  }

  /** Whether there have been more rows than `ranked` gives. */
  get isIncomplete(): boolean {
    return this.#hasDropped || this.#rows.size > this.#limit;
  }

  get(key: string): Row | undefined {
    return this.#rows.get(key);
  }

  add(key: string, row: Row): Row {
    if (this.#rows.size >= this.#sizeToTrimAt) this.#trim();
    this.#rows.set(key, row);
    return row;
  }

  /** The greatest own time first. */
  ranked(): Row[] {
    return this.#rankedEntries().map(([, row]) => row);
  }

  copy(): RankedRows<Row> {
    const copy = new RankedRows<Row>(this.#limit, this.#keysInUse);
    for (const [key, row] of this.#rows) copy.#rows.set(key, { ...row });
    copy.#hasDropped = this.#hasDropped;
    return copy;
  }

  #trim(): void {
    const inUse = new Set(this.#keysInUse());
    const rowsInUse = [...this.#rows].filter(([key]) => inUse.has(key));
    this.#rows = new Map([...this.#rankedEntries(), ...rowsInUse]);
    this.#hasDropped = true;
    // Leaving this much room keeps sorting rare, and gives a new row time to prove slow.
    this.#sizeToTrimAt = this.#rows.size + this.#limit;
  }

  #rankedEntries(): [string, Row][] {
    return [...this.#rows].sort(([, a], [, b]) => compareRows(a, b)).slice(0, this.#limit);
  }
}

function compareRows(a: Ranked, b: Ranked): number {
  return b.ownTime - a.ownTime || b.calls - a.calls || (b.runs ?? 0) - (a.runs ?? 0);
}
