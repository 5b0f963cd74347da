/** The sums of a hook, a callback or a plugin. A failure counts only for the call whose own it is. */
export class Row<Subject = string> {
  runs = 0;
  calls = 0;
  unfinished = 0;
  failures = 0;
  ownTime = 0;
  totalTime = 0;
  /** The serial of a hook's last run. */
  lastRun = 0;

  constructor(public subject: Subject) {}
}

/** Rows by key, up to a limit. */
export class Table<Subject = string> {
  readonly rows = new Map<string, Row<Subject>>();
  isCut = false;

  constructor(private readonly limit: number) {}

  getOrCreate(key: string, subject: Subject): Row<Subject> {
    let row = this.rows.get(key);
    if (row) return row;
    if (this.rows.size >= this.limit) this.#trim();
    this.rows.set(key, (row = new Row(subject)));
    return row;
  }

  ranked(): Row<Subject>[] {
    return [...this.rows.values()].sort(slowestFirst);
  }

  /** Drops the quickest tenth, which keeps sorting rare. A row in use may still prove slow. */
  #trim(): void {
    const ranked = [...this.rows].sort(
      ([, a], [, b]) =>
        b.unfinished - a.unfinished || b.failures - a.failures || slowestFirst(a, b),
    );
    for (const [key] of ranked.slice(0.9 * this.limit)) this.rows.delete(key);
    this.isCut = true;
  }
}

function slowestFirst(a: Row<unknown>, b: Row<unknown>): number {
  return b.ownTime - a.ownTime || b.calls - a.calls || b.runs - a.runs;
}
