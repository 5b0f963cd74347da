/** A map that forgets the keys that were set longest ago, so that a long recording cannot grow without end. */
export class BoundedMap<Key, Value> extends Map<Key, Value> {
  readonly #limit: number;
  /** Kept between evictions: a new iterator would first walk over every deleted entry. */
  readonly #oldest = this.keys();

  constructor(limit: number) {
    super();
    this.#limit = limit;
  }

  override set(key: Key, value: Value): this {
    this.delete(key);
    super.set(key, value);
    if (this.size > this.#limit) this.delete(this.#oldest.next().value!);
    return this;
  }
}
