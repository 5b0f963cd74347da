import { buildUniqueId } from '../../core/callback.ts';
import type { Hook, HookTable } from '../../core/hook-table.ts';
import type { Registration } from '../../core/registration.ts';
import { describe, isFunction, show } from '../../core/values.ts';
import type { Additions } from '../recording/additions.ts';
import { NearMisses } from './near-misses.ts';
import type { Problem } from './problem.ts';

/** Finds the problems that show in the hooks as they are now. */
export function audit(table: HookTable, additions: Additions): Problem[] {
  const hooks = [...table.hooks.values()];
  const fired = new NearMisses(hooks.filter(hasFired).map(({ name }) => name));
  return hooks.flatMap((hook) => {
    const held = hook.list?.registrations() ?? [];
    return held.length
      ? [
          ...duplicates(hook, held, additions),
          ...lateOnes(hook, held, additions),
          ...misspelling(hook, held, additions, fired),
        ]
      : [];
  });
}

function hasFired({ action, filter }: Hook): boolean {
  return action + filter > 0;
}

function duplicates({ name }: Hook, held: Registration[], additions: Additions): Problem[] {
  const byMethod = new Map<string, Registration[]>();
  for (const registration of held) {
    if (isFunction(registration.callback)) continue;
    const key = methodKeyOf(registration.callback);
    if (!byMethod.has(key)) byMethod.set(key, []);
    byMethod.get(key)!.push(registration);
  }

  return [...byMethod.values()]
    .filter((same) => same.length > 1)
    .map((same) => {
      const places = same
        .slice(0, 5)
        .map((each) => `at priority ${each.priority}${additions.where(each)}`);
      const objects = new Set(same.map(({ callback }) => buildUniqueId(callback))).size;
      const fix =
        objects > 1
          ? `These are ${objects} instances: add only one, or remove the old one first.`
          : 'Add it at one priority only.';
      const message = `${describe(same[0]!.callback)} is on ${show(name)} ${same.length} times: ${places.join(' and ')}. ${fix}`;
      return { kind: 'duplicate', hook: name, message };
    });
}

/** Equal for one method of all instances of a class. Objects without a class are each their own. */
function methodKeyOf([target, method]: readonly [object, string]): string {
  const Class: unknown = isFunction(target) ? undefined : target.constructor;
  return isFunction(Class) && Class !== Object
    ? `new ${buildUniqueId([Class, method])}`
    : buildUniqueId([target, method]);
}

function lateOnes({ name, action }: Hook, held: Registration[], additions: Additions): Problem[] {
  return held
    .filter((registration) => {
      const addition = additions.of(registration);
      return action > 0 && addition?.actionCount === action && !addition.wasCalled;
    })
    .map((late) => ({
      kind: 'late-registration',
      hook: name,
      message: `${describe(late.callback)}${additions.where(late)} came after ${show(name)} had fired, and has not run. Add it earlier, or check didAction(${show(name)}) and call it yourself.`,
    }));
}

function misspelling(
  hook: Hook,
  [first]: Registration[],
  additions: Additions,
  fired: NearMisses,
): Problem[] {
  const meant = hook.name !== 'all' && !hasFired(hook) && fired.find(hook.name);
  if (!meant) return [];
  const message = `${describe(first!.callback)}${additions.where(first!)} waits on ${show(hook.name)}, which never fired, but ${show(meant)} did. If that is the hook you meant, correct the name.`;
  return [{ kind: 'misspelt-hook', hook: hook.name, message }];
}
