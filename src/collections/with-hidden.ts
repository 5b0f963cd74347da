/**
 * Adds properties that are not enumerable, so that a deep comparison of the object ignores them.
 */
export function withHidden<Visible extends object, Hidden extends object>(
  visible: Visible,
  hidden: Hidden,
): Visible & Hidden {
  for (const [key, value] of Object.entries(hidden)) {
    Object.defineProperty(visible, key, { value, writable: true, configurable: true });
  }
  return visible as Visible & Hidden;
}
