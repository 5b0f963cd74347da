// What a method for actions and its twin for filters both do.
import { assertHookName, assertValid } from '../validation/assertions.ts';
import { show, tidy } from '../validation/messages.ts';
import { ARRAY } from '../validation/rules.ts';
import { assertPriority, assertSearchArguments, DEFAULT_PRIORITY } from './callback-options.ts';
import type { CallbackOrId } from './callback.ts';
import type { Engine } from './engine.ts';
import type { HookKind, HookRecord } from './hook-table.ts';
import type { Registration } from './registration.ts';

export type Deprecation = [version: string, replacement?: string, message?: string];

export function removeCallback(
  { store, observer, table }: Engine,
  hook: string,
  callback: CallbackOrId,
  priority = DEFAULT_PRIORITY,
): boolean {
  assertSearchArguments(hook, callback, priority);
  const registration = store.find(hook, callback, priority);
  if (registration) store.remove(registration);
  else observer?.missed?.(table.resolve(hook), callback, priority);
  return !!registration;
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
    return !!list && (!store.isHidden || list.schedule.calls.length > 0);
  }
  assertSearchArguments(hook, callback, priority);
  const found = store.find(hook, callback, priority);
  if (!found?.isAttached) return false;
  return priority === undefined ? found.priority : found.priority === priority;
}

export function isRunning({ stack, table }: Engine, hook?: string): boolean {
  if (hook === undefined) return stack.running().length > 0;
  assertHookName(hook);
  const name = table.resolve(hook);
  return stack.running().some((frame) => frame.name === name);
}

export function bind(engine: Engine, name: string, kind: HookKind): HookRecord {
  const hook = engine.table.getOrCreate(name);
  engine.assertMayFire(hook, kind, false);
  if (!hook.isBound) engine.table.refresh(Object.assign(hook, { isBound: true }));
  return engine.table.keep(hook);
}

/** Returns whether the deprecated hook is to be fired. As in WordPress, that takes a callback. */
export function warnIfUsed(
  engine: Engine,
  hook: string,
  kind: HookKind,
  args: unknown,
  [version, replacement, message]: Deprecation,
): boolean {
  assertValid('args', args, ARRAY, { hook });
  engine.assertMayFire(engine.table.getOrCreate(hook), kind, false);
  if (!hasCallback(engine, hook)) return false;
  const sentences = [
    `${show(hook)} is deprecated since version ${tidy(String(version))}.`,
    replacement && `Use ${show(replacement)} instead.`,
    message && tidy(message),
  ];
  engine.warnOfDeprecation(sentences.filter(Boolean).join(' '));
  return true;
}
