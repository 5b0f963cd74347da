import type { RunRecord } from './records.ts';

/** The newest runs. When it is full, those that called no callback are dropped first. */
export class RunLog {
  readonly #limit: number;
  readonly #withCalls = new Queue<RunRecord>();
  readonly #withoutCalls = new Queue<RunRecord>();
  /** How many runs of each sort are no longer kept. */
  readonly dropped = { withCalls: 0, withoutCalls: 0 };
  /** Made when first asked for, and again after a change. */
  #lastByHook: Map<string, RunRecord> | undefined;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Takes a run once its sort is known: at its first call, or else at its end. */
  add(run: RunRecord): void {
    (run.calls.length > 0 ? this.#withCalls : this.#withoutCalls).push(run);
    this.#lastByHook = undefined;
    if (this.#withCalls.size + this.#withoutCalls.size > this.#limit) this.#dropOne();
  }

  /** In the order in which they started. */
  all(): RunRecord[] {
    const runs = [...this.#withCalls.toArray(), ...this.#withoutCalls.toArray()];
    return runs.sort((a, b) => a.serial - b.serial);
  }

  lastOf(hook: string): RunRecord | undefined {
    this.#lastByHook ??= new Map(this.all().map((run) => [run.hook, run]));
    return this.#lastByHook.get(hook);
  }

  #dropOne(): void {
    if (this.#withoutCalls.size === 0) {
      this.#withCalls.shift();
      this.dropped.withCalls++;
      return;
    }
    const { parent } = this.#withoutCalls.shift();
    if (parent) parent.hasDroppedRuns = true;
    this.dropped.withoutCalls++;
  }
}

/** First in, first out, in constant time. A long array's own `shift` moves every item. */
class Queue<Item> {
  #newest: Item[] = [];
  /** In reverse, so that the oldest can be popped. */
  #oldest: Item[] = [];

  get size(): number {
    return this.#newest.length + this.#oldest.length;
  }

  push(item: Item): void {
    this.#newest.push(item);
  }

  /** There must be an item. */
  shift(): Item {
    if (this.#oldest.length === 0) {
      this.#oldest = this.#newest.reverse();
      this.#newest = [];
    }
    return this.#oldest.pop()!;
  }

  toArray(): Item[] {
    return [...this.#oldest.toReversed(), ...this.#newest];
  }
}
