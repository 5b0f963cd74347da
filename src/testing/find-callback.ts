import { assertPriority, assertSearchArguments } from '../core/callback-options.ts';
import { methodOf, targetOf, type Callback, type CallbackOrId } from '../core/callback.ts';
import type { CallbackInfo, PluginAPI } from '../core/plugin-api.ts';
import { classOf, instanceMethodOf, isClass } from '../declarations/methods.ts';
import { describePlace, nameOf, show, usageError } from '../validation/messages.ts';
import { isFunction, isString, type AnyFunction } from '../validation/values.ts';
import { checkHook } from './check-hook.ts';
import { assertHasMethod, type Finding } from './finding.ts';

type Infos = readonly CallbackInfo[];

/** Whether the hook has this callback, or any. */
export function findCallback(
  api: PluginAPI,
  hook: string,
  callback?: CallbackOrId,
  priority?: number,
): Finding {
  checkHook(api, hook, 'have.callback');
  if (priority !== undefined) assertPriority(priority, callback, hook);
  const all = api.getCallbacks(hook);
  const found = callback === undefined ? all : findAll(api, hook, callback, all);

  const name = isString(callback) ? show(callback) : describePlace({ subject: callback });
  const wanted = callback === undefined ? 'a callback' : `the callback ${name}`;
  const listed = all.map((each) => {
    const isNamesake = found.length === 0 && each.name === nameOf(callback);
    const id = each.id ? ` (@${each.id})` : '';
    const text = describePlace({ name: each.name + id, plugin: each.plugin });
    return `${isNamesake ? 'another ' : ''}${text} at priority ${each.priority}`;
  });
  return {
    holds: found.some((each) => priority === undefined || each.priority === priority),
    subject: `the hook ${show(hook)}`,
    wanted: `have ${wanted}${priority === undefined ? '' : ` at priority ${priority}`}`,
    actual: `it has ${listed.join(', ') || 'none'}`,
  };
}

/** Those of the hook's callbacks at whose priorities this one is. */
function findAll(api: PluginAPI, hook: string, callback: CallbackOrId, all: Infos): Infos {
  assertSearchArguments(hook, callback);
  const [owner, method] = Array.isArray(callback) ? callback : [];
  const isOfInstance = (other: Callback): boolean => {
    if (!isFunction(owner) || methodOf(other) !== method) return false;
    // What stands in for an instance that is not built has only its `constructor`.
    const Class = classOf(targetOf(other));
    // Until lazy wiring has loaded a class, that is its loader, which has the class's name.
    if (!isClass(Class) && nameOf(Class) === nameOf(owner)) return true;
    return Class === (owner as object) || Object.prototype.isPrototypeOf.call(owner, Class);
  };
  const found = all.filter(
    (each) => api.hasAction(hook, callback, each.priority) || isOfInstance(each.callback),
  );
  if (found.length > 0) return found;
  if (owner) assertHasMethod(owner, method);
  if (isFunction(callback)) assertNotHalfOfPair(callback, hook, all);
  return found;
}

/** A class, or a method without its object, would never be found, and so pass under `.not`. */
function assertNotHalfOfPair(given: AnyFunction, hook: string, all: Infos): void {
  const isItsMethod = ({ callback }: CallbackInfo): boolean => {
    const method = methodOf(callback);
    return !!method && instanceMethodOf(classOf(targetOf(callback)), method) === given;
  };
  if (!isClass(given) && !all.some(isItsMethod)) return;
  throw usageError("give a subscriber's callback as [classOrInstance, 'method']", {
    subject: given,
    hook,
  });
}
