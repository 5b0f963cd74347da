/** A map that forgets its oldest entries, so that a long recording cannot grow without end. */
export class BoundedMap<Key, Value> {
  readonly #entries = new Map<Key, Value>();
  readonly #limit: number;
  readonly #onForget: ((value: Value) => void) | undefined;

  constructor(limit: number, onForget?: (value: Value) => void) {
    this.#limit = limit;
    this.#onForget = onForget;
  }

  get(key: Key): Value | undefined {
    return this.#entries.get(key);
  }

  set(key: Key, value: Value): void {
    this.#entries.set(key, value);
    if (this.#entries.size > this.#limit) this.#forgetOldest();
  }

  delete(key: Key): void {
    this.#entries.delete(key);
  }

  values(): Value[] {
    return [...this.#entries.values()];
  }

  /** A tenth at a time, since each new iterator first walks over the entries that were deleted. */
  #forgetOldest(): void {
    for (const [key, value] of this.#entries) {
      if (this.#entries.size <= 0.9 * this.#limit) return;
      this.#entries.delete(key);
      this.#onForget?.(value);
    }
  }
}
