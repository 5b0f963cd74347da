/**
 * The key under which a public object keeps its state. Unlike a private name, it works through a
 * proxy and cannot clash with a subclass's members. Only copies of one version share it.
 */
export const INTERNALS: unique symbol = /* @__PURE__ */ Symbol.for('hookwright@0.3.0');

/** The state is not enumerable, so logs and deep comparisons leave it out. */
export function setInternals(object: object, state: unknown): void {
  Object.defineProperty(object, INTERNALS, { value: state, configurable: true });
}
