import type { Transaction } from '../core/transaction.ts';
import type { HookEngine } from '../ownership/hook-engine.ts';
import type { EventManager } from './event-manager.ts';
import type { SubscriberOptions } from './subscriber-options.ts';

/**
 * `addSubscriber` as a step of a larger operation, for a manager that may come from another copy of
 * the package. That one does not roll back with the transaction, so its undo function is called.
 * For one that does, the function has nothing left to do by then.
 */
export function addWithin(
  transaction: Transaction,
  manager: EventManager<HookEngine>,
  subscriber: object,
  options: SubscriberOptions,
): () => void {
  let undo: (() => void) | undefined;
  transaction.onRollback(() => undo?.());
  return (undo = manager.addSubscriber(subscriber, options));
}
