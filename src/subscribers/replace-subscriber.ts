import { requireDeclarations } from '../declarations/get-declarations.ts';
import { nothingToUndo, type Undo } from '../ownership/ledger.ts';
import { usageError } from '../validation/messages.ts';
import type { Addition } from './addition.ts';
import type { Scope } from './scope.ts';
import type { SubscriberOptions } from './subscriber-options.ts';

/** Adds the new callbacks first and removes the old ones last, so a failure leaves nothing to restore. */
export function replaceSubscriber(
  old: object,
  next: object,
  options: SubscriberOptions,
  scope: Scope,
): Undo {
  const { table } = scope;
  const outgoing = new Set(table.find(old));
  const [first] = outgoing;
  if (!first) {
    const problem = 'is not added, so it cannot be replaced. Use addSubscriber()';
    throw usageError(problem, { subject: old });
  }
  const grouped = [...outgoing].find(({ scope }) => scope.group);
  if (grouped) {
    const problem = grouped.plugin
      ? 'its successor would outlive the plugin. Use plugins.replace()'
      : 'its successor would outlive its registry. Use removeAll() and parse() on that';
    throw usageError(problem, { subject: old, plugin: grouped.plugin?.name });
  }
  const declarations = requireDeclarations(next, options);
  if (options.signal?.aborted) return nothingToUndo;

  let undo!: Undo;
  table.ledger.upgrade(
    (owner) => outgoing.has(owner as Addition),
    () => {
      undo = table.add(next, declarations, options, { ...scope, rank: first.place });
      for (const addition of outgoing) table.end(addition);
    },
  );
  return undo;
}
