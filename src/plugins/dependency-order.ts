/**
 * Lists these names and all that they depend on, each after its own dependencies. `onCycle` is
 * given the names along a cycle, with the first again at the end, and throws.
 */
export function inDependencyOrder(
  names: Iterable<string>,
  dependenciesOf: (name: string, dependent?: string) => Iterable<string>,
  onCycle?: (cycle: string[]) => never,
): string[] {
  const ordered = new Set<string>();
  // A stack of its own, since a chain of plugins can be deeper than the call stack.
  const path: { name: string; unvisited: Iterator<string, undefined> }[] = [];
  const onPath = new Set<string>();

  const visit = (name: string, dependent?: string): void => {
    if (onPath.has(name)) {
      const along = [...onPath];
      onCycle?.([...along.slice(along.indexOf(name)), name]);
    } else if (!ordered.has(name)) {
      path.push({ name, unvisited: dependenciesOf(name, dependent)[Symbol.iterator]() });
      onPath.add(name);
    }
  };

  for (const start of names) {
    visit(start);
    while (path.length > 0) {
      const { name, unvisited } = path.at(-1)!;
      const dependency = unvisited.next().value;
      if (dependency === undefined) {
        path.pop();
        onPath.delete(name);
        ordered.add(name);
      } else {
        visit(dependency, name);
      }
    }
  }
  return [...ordered];
}
