// What a method for actions and its twin for filters both do.
import { assertHookName } from '../validation/assertions.ts';
import { assertPriority, assertSearchArguments, DEFAULT_PRIORITY } from './callback-options.ts';
import type { CallbackOrId } from './callback.ts';
import type { Engine } from './engine.ts';
import type { Registration } from './registration.ts';

export function removeCallback(
  { store, observers, table }: Engine,
  hook: string,
  callback: CallbackOrId,
  priority = DEFAULT_PRIORITY,
): boolean {
  assertSearchArguments(hook, callback, priority);
  const registration = store.find(hook, callback, priority);
  if (registration) store.remove(registration);
  else for (const observer of observers) observer.missed?.(table.resolve(hook), callback, priority);
  return registration !== undefined;
}

export function removeAllCallbacks(engine: Engine, hook: string, priority?: number): true {
  const registrations = findAllCallbacks(engine, hook, priority);
  engine.listeners.batch(() => registrations.forEach((each) => engine.store.remove(each)));
  return true;
}

/** Those at one priority, or at all. Hidden ones too. */
export function findAllCallbacks(engine: Engine, hook: string, priority?: number): Registration[] {
  assertHookName(hook);
  if (priority !== undefined) assertPriority(priority, undefined, hook);
  const all = engine.store.listOf(hook)?.all() ?? [];
  return all.filter((each) => priority === undefined || each.priority === priority);
}

export function hasCallback(
  { store }: Engine,
  hook: string,
  callback?: CallbackOrId,
  priority?: number,
): number | boolean {
  if (callback === undefined) {
    assertHookName(hook);
    const list = store.listOf(hook);
    return list !== undefined && (!store.isHidden || list.schedule.calls.length > 0);
  }
  assertSearchArguments(hook, callback, priority);
  const found = store.find(hook, callback, priority);
  if (priority !== undefined) return !!found?.isAttached && found.priority === priority;
  if (!found || found.isAttached) return found?.priority ?? false;
  // A plugin has hidden it at its lowest priority, and may have moved it to another.
  const isSame = ({ target, method, isAttached }: Registration): boolean =>
    isAttached && target === found.target && method === found.method;
  const others = store.listOf(hook)!.all().filter(isSame);
  return others.length > 0 && Math.min(...others.map((other) => other.priority));
}

export function isRunning({ stack, table }: Engine, hook?: string): boolean {
  if (hook === undefined) return stack.running().length > 0;
  assertHookName(hook);
  const name = table.resolve(hook);
  return stack.running().some((frame) => frame.name === name);
}
