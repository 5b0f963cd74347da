/** The key under which an object refers to itself. */
export const SELF = Symbol('self');

/**
 * A base for classes with `#private` members, which a `Proxy` of the object does not have. Their
 * public methods reach them through `this[SELF]`, and so work behind a proxy too.
 */
export abstract class ProxySafe {
  /** @internal */
  declare readonly [SELF]: this;

  constructor() {
    // Not enumerable, so that printing or comparing the object does not run in a circle.
    Object.defineProperty(this, SELF, { value: this, configurable: true });
  }

  /** @internal Keeps Vue from wrapping the object, and with it every callback that it holds. */
  get __v_skip(): boolean {
    return true;
  }
}
