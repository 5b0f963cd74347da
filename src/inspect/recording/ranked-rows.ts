/** A row of totals. */
export interface Ranked {
  ownTime: number;
  calls: number;
  runs?: number;
}

/** Rows by key, of which only the slowest are kept. Among equals, those that ran most are. */
export class RankedRows<Row extends Ranked> {
  #rows = new Map<string, Row>();
  #hasDropped = false;
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Whether there have been more rows than `ranked` gives. */
  get isIncomplete(): boolean {
    return this.#hasDropped || this.#rows.size > this.#limit;
  }

  get(key: string): Row | undefined {
    return this.#rows.get(key);
  }

  add(key: string, row: Row): Row {
    // Sorting only at twice the limit keeps this cheap, and gives a new row time to prove slow.
    if (this.#rows.size >= 2 * this.#limit) {
      this.#rows = new Map(this.#rankedEntries());
      this.#hasDropped = true;
    }
    this.#rows.set(key, row);
    return row;
  }

  /** The greatest own time first. */
  ranked(): Row[] {
    return this.#rankedEntries().map(([, row]) => row);
  }

  copy(): RankedRows<Row> {
    const copy = new RankedRows<Row>(this.#limit);
    for (const [key, row] of this.#rows) copy.#rows.set(key, { ...row });
    copy.#hasDropped = this.#hasDropped;
    return copy;
  }

  #rankedEntries(): [string, Row][] {
    return [...this.#rows].sort(([, a], [, b]) => compareRows(a, b)).slice(0, this.#limit);
  }
}

function compareRows(a: Ranked, b: Ranked): number {
  return b.ownTime - a.ownTime || b.calls - a.calls || (b.runs ?? 0) - (a.runs ?? 0);
}
