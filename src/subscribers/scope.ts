import { INTERNALS } from '../core/internals.ts';
import type { Owner } from '../core/registration.ts';
import type { Group } from '../ownership/group.ts';
import type { AnyFunction } from '../validation/values.ts';
import type { SubscriberTable } from './subscriber-table.ts';

/** On whose behalf something is added: a manager, a plugin's manager, or a registry on either. */
export interface Scope extends Omit<Owner, 'subscriber'> {
  readonly table: SubscriberTable;
  /** What `setEventManager` is given. */
  readonly manager: object;
  /** Absent for the host's manager, whose adds are attached at once and for good. */
  readonly group?: Group | undefined;
  /** Comes with a group, which would bring a replaced subscriber back and miss its successor. */
  readonly refuseReplacing?: (subscriber: object) => never;
  readonly onEnd?: () => void;
}

export function scopeOf(manager: object): Scope {
  return (manager as { [INTERNALS]: Scope })[INTERNALS];
}

/** The same scope, for an add that is being asked for by a call of the public method `entry`. */
export function calledFrom<Given extends Scope>(scope: Given, entry: AnyFunction): Given {
  const callSite = scope.table.engine?.observer?.captureCallSite?.(entry);
  return callSite ? { ...scope, callSite } : scope;
}
