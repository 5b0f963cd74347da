import type { Registration } from '../../core/registration.ts';
import { buildUniqueId } from '../../core/unique-id.ts';
import { show } from '../../validation/messages.ts';
import type { CallSite } from './call-site.ts';

/** A callback on a hook. It does not lead to the callback itself, so it can be kept. */
export interface CallbackRecord {
  /** Equal for the same callback of the same plugin, even after it was removed and added again. */
  readonly key: string;
  readonly hook: string;
  /** A class that is loaded by its first call gets its real name then. */
  name: string;
  readonly plugin: string | undefined;
  readonly priority: number;
  /** Such as `moved to priority 20, to run after "tax"`. Empty without `before` and `after`. */
  readonly order: string;
  readonly site: CallSite | undefined;
}

/** Each hook's callbacks, in run order, and how often it has fired. */
export type HookStates = Map<string, { callbacks: CallbackRecord[]; timesFired: number }>;

const records = new WeakMap<Registration, CallbackRecord>();

/** A callback's calls share one record, for as long as it stays true. */
export function describeCallback(registration: Registration, runPriority?: number): CallbackRecord {
  const { hook, name, plugin, priority } = registration;
  const order = describeOrder(registration, runPriority ?? priority);
  const known = records.get(registration);
  if (known?.name === name && known.plugin === plugin && known.order === order) return known;
  const key = [buildUniqueId(registration.callback), hook, priority, plugin].join('\0');
  const site = registration.callSite as CallSite | undefined;
  const record = { key, hook, name, plugin, priority, order, site };
  records.set(registration, record);
  return record;
}

function describeOrder({ options, priority }: Registration, runPriority: number): string {
  if (!options.after?.length && !options.before?.length) return '';
  const constraints = (['after', 'before'] as const)
    .filter((side) => options[side]?.length)
    .map((side) => `${side} ${[options[side]].flat().map(show).join(', ')}`);
  const move = runPriority === priority ? '' : `moved to priority ${runPriority}, `;
  return `${move}to run ${constraints.join(' and ')}`;
}
